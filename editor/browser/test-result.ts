import { note } from './dom';
import { t } from './red';

/** Returns what runs a test. Its findings stay in `view` only while the settings are those that it began with. */
export function testResultIn(view: JQuery, settings: () => unknown): (test: () => Promise<JQuery[]>) => Promise<void> {
  let tested: string | undefined;
  const dropIfOutdated = (): void => {
    if (tested !== undefined && tested !== JSON.stringify(settings()))
      view.empty().append(note('note', t('testOutdated')));
  };
  view.closest('form').on('input change', dropIfOutdated);
  return async (test) => {
    const begunWith = JSON.stringify(settings());
    tested = undefined;
    const findings = await test();
    tested = begunWith;
    view.empty().append(findings);
    dropIfOutdated();
  };
}
