import { resolve } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import { z } from 'zod';
import { issue, refuse } from '../common/issues';
import { amount, field, validate } from '../common/validation';
import { pathSchema } from '../files/read-file';
import { snapshotUrlProblem } from '../inventory/snapshots';
import type { Login } from './login';
import { TEXTS } from './texts';

export interface VideoSecrets {
  login?: Login;
  /** For snapshot addresses with https. */
  tls?: ConnectionOptions;
  /** A person has pressed Test, so a login that was refused is tried at once. */
  isTest?: boolean;
}

export interface VideoSettings extends VideoSecrets {
  snapshotUrl?: string;
  ffmpegPath: string;
  /** In ms: for a picture, and for a clip's stream to fall silent. */
  pictureDeadline: number;
}

const schema = z.object({
  snapshotUrl: field(
    z
      .string()
      .trim()
      .superRefine((template, context) => {
        const problem = snapshotUrlProblem(template);
        if (problem) refuse(context, problem);
      })
      .optional(),
  ),
  // The setting must not be a way to start any other program.
  ffmpegPath: field(
    pathSchema.refine((path) => /(^|[\\/])ffmpeg[^\\/]*$/i.test(path), issue(TEXTS.expectedFfmpeg())).default('ffmpeg'),
  ),
  pictureDeadline: amount(z.int().min(100).max(600_000).default(10_000), 'ms'),
});

/** Apart from the site's settings, so that a mistake here stops pictures and nothing else. */
export function readVideoSettings(config: unknown, folder: string, secrets: VideoSecrets): VideoSettings {
  const settings = validate(schema, config, 'BAD_SETTINGS', TEXTS.pictureSettings());
  const { ffmpegPath } = settings;
  return { ...settings, ...secrets, ffmpegPath: /[\\/]/.test(ffmpegPath) ? resolve(folder, ffmpegPath) : ffmpegPath };
}
