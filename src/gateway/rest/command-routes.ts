import { z } from 'zod';
import { PTZ_COMMANDS } from '../../actions/ptz-commands';
import { GeviError } from '../../common/errors';
import { defineTexts, type Message } from '../../common/messages';
import { carryOutContact, readContact } from '../../control/commands/contact';
import { REQUEST_WORDS, type Front } from '../../control/commands/front';
import { carryOutPtz, readPtz } from '../../control/commands/ptz';
import { requireAllCameras, requireCamera } from '../access';
import type { Caller, GatewayContext } from '../context';
import { API, BY_ID, commandReply, route, sent, type Route } from './route';

const TEXTS = defineTexts('gateway.commandRoutes', {
  textOrAction: {
    en: 'Give either "text", or "action" with its "parameters".',
    de: 'Geben Sie entweder "text" an oder "action" mit seinen "parameters".',
  },
});

export const restFront = (warn: (warning: Message) => void): Front => ({
  words: REQUEST_WORDS,
  warn,
  refusesOtherDevice: true,
  stopsDespiteOtherDevice: true,
  refusesForeignFields: true,
  centreStopsCamera: true,
  refusesEmptyMove: true,
  refusesZeroPulse: true,
  ignoresNullState: true,
});

/** A body that a command's reader checks. The shape only describes it, for the OpenAPI document. */
const describedAs = (shape: z.ZodRawShape): z.ZodType => z.unknown().meta(z.toJSONSchema(z.strictObject(shape)));

const amount = (meaning: string): z.ZodType => z.number().optional().describe(meaning);
const deflection = amount('For move: from -100 to 100.');
const ptzBody = describedAs({
  command: z.enum(PTZ_COMMANDS),
  speed: amount('For a direction: from 1 to 100, by default 50. 0 stops it.'),
  pan: deflection,
  tilt: deflection,
  zoom: deflection,
  duration: amount('The milliseconds after which a move stops, by default 5000.'),
  preset: z.union([z.int(), z.string()]).optional(),
});
const contactBody = describedAs({
  state: z.boolean().optional(),
  pulse: z.number().min(1).max(3_600_000).optional().describe('The milliseconds after which it goes off again.'),
});

export function commandRoutes({ site, commands }: GatewayContext): Route[] {
  const { control } = commands;
  const steer = async (
    camera: number,
    value: unknown,
    { grant, cause }: Caller,
    warn: Front['warn'],
  ): Promise<z.infer<typeof commandReply>> => {
    requireCamera(grant, camera);
    const command = readPtz(value, { camera }, site.inventory, restFront(warn));
    return sent(await commands.whenSaved(carryOutPtz(control, command, commands, cause)));
  };
  const presetRoute = (id: string, method: Route['method'], command: string, summary: string): Route =>
    route({
      id,
      method,
      path: `${API}/cameras/{id}/presets/{preset}`,
      role: 'operator',
      summary,
      params: { ...BY_ID, preset: z.string().describe('Its number, or its name in the inventory.') },
      reply: commandReply,
      answer: ({ params, caller, warn }) => steer(params.id, { command, preset: params.preset }, caller, warn),
    });
  return [
    route({
      id: 'sendAction',
      method: 'POST',
      path: `${API}/actions`,
      role: 'operator',
      summary: 'Send any action, as text or by its name and parameters',
      body: z.strictObject({
        text: z.string().optional(),
        action: z.string().optional(),
        parameters: z.record(z.string(), z.unknown()).optional(),
      }),
      reply: commandReply,
      async answer({ body: { text, action, parameters }, caller }) {
        if ((text === undefined) === (action === undefined) || (text !== undefined && parameters))
          throw new GeviError('BAD_INPUT', TEXTS.textOrAction());
        return sent(
          await commands.send(caller, () => site.traffic.prepare(text ?? { name: action, params: parameters ?? {} })),
        );
      },
    }),
    route({
      id: 'steerCamera',
      method: 'POST',
      path: `${API}/cameras/{id}/ptz`,
      role: 'operator',
      summary: 'Move or stop a camera; a move stops by itself unless it is renewed',
      params: BY_ID,
      body: ptzBody,
      reply: commandReply,
      answer: ({ params, body, caller, warn }) => steer(params.id, body, caller, warn),
    }),
    presetRoute('callPreset', 'POST', 'goto_preset', 'Turn a camera to a preset'),
    presetRoute('savePreset', 'PUT', 'save_preset', 'Save where a camera looks as a preset'),
    presetRoute('clearPreset', 'DELETE', 'clear_preset', 'Clear a preset in the camera'),
    route({
      id: 'setContact',
      method: 'POST',
      path: `${API}/contacts/{id}`,
      role: 'operator',
      summary: 'Switch the output of that number, or pulse it',
      params: BY_ID,
      body: contactBody,
      reply: commandReply,
      async answer({ params: { id }, body, caller: { grant, cause }, warn }) {
        requireAllCameras(grant);
        const command = readContact(body, { contact: id }, site.inventory, restFront(warn));
        return sent(await commands.whenSaved(carryOutContact(control, command, commands, cause)));
      },
    }),
  ];
}
