import { LATE_ECHO_MS } from '../../site/echoes';

/** A server may report a switch more than once, in words that are not known as an echo. */
const REPORTS_MS = 1000;
/** For the step before a restart, whose echo `Traffic` cannot know. */
const INHERITED_MS = 3000;

interface OwnStep {
  camera: number;
  preset: number | 'any' | null;
  tick: number;
  lastsMs: number;
}

/** Knows the late echo of a sequence's newest step, which changes nothing and is no operator's doing. */
export class OwnSteps {
  private newest: OwnStep | undefined;
  private inherited: OwnStep | undefined;

  /** `isEchoKnown`: `Traffic` will itself wait long for the echo, so the same again is an operator's choice. */
  add(camera: number, preset: number | null, isEchoKnown: boolean): void {
    this.newest = { camera, preset, tick: performance.now(), lastsMs: isEchoKnown ? REPORTS_MS : LATE_ECHO_MS };
  }

  /** The last step before a deploy or restart. */
  inherit(camera: number, hasPreset: boolean): void {
    this.inherited = { camera, preset: hasPreset ? 'any' : null, tick: performance.now(), lastsMs: INHERITED_MS };
  }

  /** Without a preset it asks about a switch. `isOwn`: it is a command of another node, and so no echo. */
  claims(camera: number | null | undefined, preset: number | undefined, isOwn = false): boolean {
    return [this.newest, this.inherited].some((step) => {
      if (!step || step.camera !== camera) return false;
      if (preset !== undefined && (isOwn || (step.preset !== preset && step.preset !== 'any'))) return false;
      const limitMs = isOwn ? (step === this.newest ? REPORTS_MS : 0) : step.lastsMs;
      return performance.now() - step.tick < limitMs;
    });
  }
}
