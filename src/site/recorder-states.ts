import type { Site } from './site';
import type { DeviceState } from './state-table';

type Linked = Pick<Site, 'states' | 'link'>;

/** The site takes these cameras' states from their recorder, and does not know them while that is away. Returns what ends this. */
export function followRecorder({ states }: Linked, recorder: Linked, cameras: ReadonlySet<number>): () => void {
  const [own, theirs] = [states.of('camera'), recorder.states.of('camera')];
  const forget = (camera: number): void => {
    if (own.get(camera)) own.forget(camera);
  };
  const copy = (camera: number, round?: number): void => {
    const isOnline = recorder.link.state === 'connected' ? recorder.states.isOnline(camera) : null;
    if (isOnline === null) forget(camera);
    else own.set(camera, isOnline, round);
  };
  const copyAll = (): void => cameras.forEach((camera) => copy(camera));
  const onChanged = ({ number }: DeviceState, round: number): void => {
    if (cameras.has(number)) copy(number, round);
  };
  for (const camera of cameras) states.recordedElsewhere.add(camera);
  theirs.on('changed', onChanged);
  recorder.link.on('state', copyAll).on('gap', copyAll);
  copyAll();
  return () => {
    theirs.off('changed', onChanged);
    recorder.link.off('state', copyAll).off('gap', copyAll);
    for (const camera of cameras) {
      states.recordedElsewhere.delete(camera);
      forget(camera);
    }
  };
}
