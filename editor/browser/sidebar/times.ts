import { editorLanguage } from '../red';

/** The time of day, with the date unless that is today. */
export function shortTime(time: number, hasSeconds = false): string {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(editorLanguage(), {
    ...(!isToday && { day: 'numeric', month: 'short' }),
    hour: '2-digit',
    minute: '2-digit',
    ...(hasSeconds && { second: '2-digit' }),
    hourCycle: 'h23',
  });
}
