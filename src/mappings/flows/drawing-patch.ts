import { getOrCreate } from '../../common/collections';
import { didYouMean } from '../../common/nearest';
import { quoted } from '../../common/wording';
import { pairByKeys } from '../../setup/align';
import { createRule } from '../../setup/edits/mapping-writer';
import { modelFor, writeOutput } from '../../setup/edits/output-writer';
import type { InputPatch, MappingPatch, OutputPatch } from '../../setup/edits/schema';
import { inexpressible } from '../action-patch';
import type { BaseMappings, Stored } from '../base-mappings';
import { NodeError } from '../plan';
import { TEXTS } from '../texts';
import { compileInput, compileOutput } from './compile-drawing';
import { drawMapping, drawnInputKey, drawnOutputKey, type Drawing, type DrawnOutput } from './drawing';
import { DRAWING_TEXTS } from './drawing-texts';
import type { FlowGraph } from './flow-graph';
import { outputProvenanceSchema } from './provenance';
import type { Traced } from './read-drawing';

/** The output of the base that a node was imported as. */
interface Model {
  copyOf: { mapping: number; output: number };
  drawn: DrawnOutput;
}

/** Turns a drawing into the patch that makes a mapping do the same, touching only what has been edited. */
export class DrawingPatcher {
  private readonly drawings = new Map<Stored, Drawing>();

  constructor(
    private readonly graph: FlowGraph,
    private readonly base: BaseMappings,
  ) {}

  /** `stored` is the mapping that the drawing was imported as or copied from. */
  patchFor(traced: Traced, stored: Stored | undefined): MappingPatch & { input: InputPatch } {
    const { drawing, listener, senders } = traced;
    const models = this.modelsOf(traced, stored);
    this.refuseDisabled(traced, stored, models);
    const input = this.graph.blame(listener, () => this.inputOf(drawing, stored));
    const outputs = senders.map((sender, at) =>
      this.graph.blame(sender, () => this.outputOf(drawing.outputs[at] as DrawnOutput, drawing, models[at], stored)),
    );
    return { caption: drawing.caption, input, outputs };
  }

  /** A server cannot disable a mapping, so it would go on doing what the flows have stopped. */
  refuseDisabled(traced: Traced, stored: Stored | undefined, models = this.modelsOf(traced, stored)): void {
    const imported = [stored && this.drawingOf(stored).input, ...models.map((model) => model?.drawn)];
    const node = [traced.listener, ...traced.senders].find(
      ({ d }, at) => d === true && imported[at]?.disabled === undefined,
    );
    if (node) throw new NodeError(DRAWING_TEXTS.disabledNode({ node: this.graph.nameOf(node) }), [node.id]);
  }

  private drawingOf(stored: Stored): Drawing {
    return getOrCreate(this.drawings, stored, () => drawMapping(stored.mapping, this.base.servers, this.base.catalog));
  }

  /** By what each node says of itself. Nodes of release 0.1 say nothing, and are known only while unedited. */
  private modelsOf({ drawing, senders }: Traced, stored: Stored | undefined): (Model | undefined)[] {
    const modelAt = (source: Stored | undefined, output: number): Model | undefined => {
      const drawn = source && this.drawingOf(source).outputs[output - 1];
      return drawn && { copyOf: { mapping: source.mapping.id, output }, drawn };
    };
    const twins = pairByKeys(stored ? this.drawingOf(stored).outputs : [], drawing.outputs, [
      [drawnOutputKey, drawnOutputKey],
    ]);
    return senders.map((sender, at) => {
      const origin = outputProvenanceSchema.safeParse(sender.mapping).data;
      const source = origin && (origin.key === stored?.key ? stored : this.base.find(origin.key));
      return modelAt(source, origin?.output ?? 0) ?? modelAt(stored, (twins.get(at) ?? -1) + 1);
    });
  }

  private inputOf({ input }: Drawing, stored: Stored | undefined): InputPatch {
    if (stored && drawnInputKey(input) === drawnInputKey(this.drawingOf(stored).input)) return {};
    const patch = compileInput(input, this.base.catalog);
    createRule(this.base.trial, { input: patch }, stored?.rule);
    return patch;
  }

  private outputOf(
    output: DrawnOutput,
    { input }: Drawing,
    model: Model | undefined,
    stored: Stored | undefined,
  ): OutputPatch {
    const { catalog, trial, aliases } = this.base;
    const { server, product, caption } = output;
    if (model && drawnOutputKey({ ...output, caption: model.drawn.caption }) === drawnOutputKey(model.drawn))
      return { copyOf: model.copyOf, ...(caption !== '' && { caption }) };
    // The check cannot tell a wrong GeViScope alias, and a renamed server node must not repoint what was there.
    const wasThere = model ?? stored?.mapping.outputs.some((old) => old.product === product);
    if (wasThere && server !== null && !aliases.get(server)?.has(product))
      throw inexpressible(
        TEXTS.unknownServer({ alias: quoted(server) }).and(
          didYouMean(server, aliases.keys()),
          DRAWING_TEXTS.nameByAlias(),
        ),
      );
    const patch = { ...compileOutput(output, input.action, catalog), ...(model && { copyOf: model.copyOf }) };
    // One that replaces the same action needs no code of its own, and may hold that one's masks.
    if (model ?? !stored?.mapping.outputs.some((old) => old.product === product && old.name === patch.name))
      writeOutput(trial, patch, model && modelFor(trial, undefined, model.copyOf));
    return patch;
  }
}
