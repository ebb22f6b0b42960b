import type { Catalog } from '../../actions/catalog';
import type { Params, Product, Value } from '../../actions/types';
import { getOrCreate } from '../../common/collections';
import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Message } from '../../common/messages';
import { someOf } from '../../common/wording';
import { behaviourKey, inputKey } from '../views/mapping-keys';
import type { Mapping, MappingInput } from '../views/mappings';
import { unknownMapping } from './mapping-context';
import type { EditOf } from './schema';
import { EDIT_TEXTS } from './texts';

type Side = MappingInput & { product?: Product };
export type Clone = EditOf<'create-mapping'> & { copyOf: number };

const holds = (value: Value, number: number): boolean => value === number || value === String(number);

/** One model mapping, and where it holds its camera. */
class Model {
  private readonly cameraKeys = new Map<Side, string[]>();
  /** Parameters that have the camera's number, but are not known to name a camera. */
  readonly lookalikes = new Set<string>();

  constructor(
    readonly mapping: Mapping,
    private readonly camera: number,
    catalog: Catalog,
  ) {
    const sides: Side[] = [mapping.input, ...mapping.outputs];
    if (sides.some(({ problem }) => problem !== undefined))
      throw new GeviError('BAD_EDIT', EDIT_TEXTS.unreadableModel({ id: mapping.id }));
    for (const side of sides) {
      const isCamera = (name: string): boolean =>
        catalog.deviceKindOf(side.name ?? '', side.product ?? 'gevisoft', name) === 'camera';
      const keys = Object.entries(side.params).flatMap(([key, value]) => (holds(value, camera) ? key : []));
      this.cameraKeys.set(side, keys.filter(isCamera));
      for (const key of keys) if (!isCamera(key)) this.lookalikes.add(key);
    }
    if (!sides.some((side) => this.namesCamera(side)))
      throw new GeviError('BAD_EDIT', EDIT_TEXTS.modelLacksCamera({ id: mapping.id, camera }));
  }

  namesCamera(side: Side): boolean {
    return (this.cameraKeys.get(side) ?? []).length > 0;
  }

  forCamera(camera: number): Mapping {
    const { caption, input, outputs } = this.mapping;
    return {
      ...this.mapping,
      caption: this.captionFor(caption, camera),
      input: { ...input, params: this.paramsFor(input, camera) },
      outputs: outputs.map((output) => ({
        ...output,
        caption: this.captionFor(output.caption, camera),
        params: this.paramsFor(output, camera),
      })),
    };
  }

  private paramsFor(side: Side, camera: number): Params {
    const params = { ...side.params };
    for (const key of this.cameraKeys.get(side) ?? [])
      params[key] = typeof params[key] === 'string' ? String(camera) : camera;
    return params;
  }

  /** Where a monitor has the same number, a second mention is more likely that monitor. */
  private captionFor(caption: string, camera: number): string {
    const number = new RegExp(`(?<!\\d)0*${this.camera}(?!\\d)`, this.lookalikes.size > 0 ? '' : 'g');
    return caption.replace(number, (old) => String(camera).padStart(old.startsWith('0') ? old.length : 0, '0'));
  }
}

function editFor({ id, caption, input, outputs }: Mapping): Clone {
  const copies = outputs.map((output, index) => ({ ...output, copyOf: { output: index + 1 } }));
  return { op: 'create-mapping', copyOf: id, mapping: { caption, input, outputs: copies } };
}

/** The mappings to add so that other cameras have what the models have. */
export function planClone(
  { id: ids, from, to }: EditOf<'clone'>,
  mappings: readonly Mapping[],
  catalog: Catalog,
  warn: (warning: Message) => void,
): Clone[] {
  if (ids.length * to.length > LIMITS.listedNumbers) throw new GeviError('LIMIT_EXCEEDED', EDIT_TEXTS.tooManyClones());
  const byId = new Map(mappings.toReversed().map((mapping) => [mapping.id, mapping]));
  const models = ids.map((id) => {
    const mapping = byId.get(id);
    if (!mapping) throw unknownMapping(id, false);
    return new Model(mapping, from, catalog);
  });
  const behaviours = new Set(mappings.map(behaviourKey));
  const byInput = new Map<string, Mapping[]>();
  for (const mapping of mappings) getOrCreate(byInput, inputKey(mapping), () => []).push(mapping);

  const cameras = { present: new Set<number>(), adapted: new Set<number>(), shared: new Set<number>() };
  const clones = to.flatMap((camera) => {
    const wanted = models.map((model) => ({ model, clone: model.forCamera(camera) }));
    const wantedBehaviours = new Set(wanted.map(({ clone }) => behaviourKey(clone)));
    return wanted.flatMap(({ model, clone }) => {
      const neighbours = model.namesCamera(model.mapping.input) ? (byInput.get(inputKey(clone)) ?? []) : [];
      const others = neighbours.filter((other) => !wantedBehaviours.has(behaviourKey(other)));
      const isPresent = behaviours.has(behaviourKey(clone));
      if (isPresent || others.some(({ caption }) => caption === clone.caption)) {
        cameras[isPresent ? 'present' : 'adapted'].add(camera);
        return [];
      }
      if (others.length > 0) cameras.shared.add(camera);
      behaviours.add(behaviourKey(clone));
      return editFor(clone);
    });
  });

  const tell = (numbers: Set<number>, fact: (params: { cameras: Message }) => Message): void => {
    if (numbers.size > 0)
      warn(fact({ cameras: EDIT_TEXTS.cameras({ count: numbers.size, numbers: someOf([...numbers]) }) }));
  };
  tell(cameras.present, EDIT_TEXTS.cloneExists);
  tell(cameras.adapted, EDIT_TEXTS.cloneWasAdapted);
  tell(cameras.shared, EDIT_TEXTS.cloneSharesInput);
  for (const model of models) {
    const { id, input } = model.mapping;
    if (!model.namesCamera(input)) warn(EDIT_TEXTS.inputLacksCamera({ id }));
    if (model.lookalikes.size > 0)
      warn(EDIT_TEXTS.notKnownAsCamera({ id, params: someOf([...model.lookalikes]), camera: from }));
  }
  return clones;
}
