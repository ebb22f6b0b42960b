// What each device looks like in Home Assistant. No user's text goes into a template.
import type { Camera, Device, Preset } from '../actions/devices';
import { EVENT_TYPES } from '../actions/event-types';
import type { AreaSummary } from '../control/alarms/transitions';
import { alarmTopic, areaTopic, cameraLabel, STATE_TOPICS, type AlarmView } from './topics';

export interface Component {
  platform: string;
  [key: string]: unknown;
}

export interface Entry {
  /** Such as `camera_7`. */
  id: string;
  name: string;
  model: string;
  area?: string;
  /** Whether it is unavailable while the link to the server is down. */
  needsLink: boolean;
  components: Record<string, Component>;
}

/** Home Assistant ignores an empty payload, and would go on showing the old state. */
const EMPTY_IS_UNKNOWN = "{{ value if value else 'None' }}";

/** An area's state in the words of an alarm panel. A disarmed one never shows as triggered, or nobody could arm it. */
const PANEL_STATE =
  "{{ ('triggered' if value_json.running and value_json.state in ['armed', 'entry'] else " +
  "{'armed': 'armed_away', 'entry': 'pending'}.get(value_json.state, value_json.state)) if value else 'None' }}";

/** Describes the devices of the site below `prefix`. Without `commands`, none offers control. */
export class Entities {
  constructor(
    private readonly prefix: string,
    private readonly commands: boolean,
  ) {}

  site(name: string, model: string): Entry {
    const link = this.sensor('link', 'Link', 'connectivity');
    const events = { platform: 'event', name: 'Event', state_topic: `${this.prefix}/event`, event_types: EVENT_TYPES };
    return { id: 'site', name, model, needsLink: false, components: { link, events } };
  }

  camera(camera: Camera, presets: Preset[], hasPicture: boolean): Entry {
    const { number } = camera;
    const buttons = new Map(camera.ptz === false ? [] : presets.map((preset) => [preset.number, preset.name]));
    const picture = { platform: 'image', name: 'Picture', image_topic: `${this.prefix}/camera/${number}/picture` };
    return this.device('Camera', camera, {
      motion: this.sensor(STATE_TOPICS.motion(number), 'Motion', 'motion'),
      online: this.sensor(STATE_TOPICS.camera(number), 'Connectivity', 'connectivity'),
      ...(hasPicture && { picture }),
      ...this.buttons([
        ...(hasPicture ? [['take_picture', 'Take picture', `camera/${number}/picture`, 'take'] as const] : []),
        ...[...buttons].map(([preset, name]) => {
          const command = JSON.stringify({ command: 'goto_preset', preset });
          return [`preset_${preset}`, name || `Preset ${preset}`, `camera/${number}/ptz`, command] as const;
        }),
      ]),
    });
  }

  monitor(monitor: Device, cameras: Device[]): Entry {
    const topic = `${this.prefix}/${STATE_TOPICS.monitor(monitor.number)}`;
    const shown = { name: 'Camera', state_topic: `${topic}/name`, value_template: EMPTY_IS_UNKNOWN };
    if (!this.commands) return this.device('Monitor', monitor, { shown: { platform: 'sensor', ...shown } });
    const options = [{ number: 0, name: '' }, ...cameras.filter(({ number }) => number !== 0)].map(({ number, name }) =>
      cameraLabel(number, name || null),
    );
    return this.device('Monitor', monitor, {
      choice: { platform: 'select', ...shown, command_topic: `${topic}/set`, options },
    });
  }

  contact(contact: Device): Entry {
    return this.device('Contact', contact, { state: this.sensor(STATE_TOPICS.contact(contact.number), null) });
  }

  alarm(id: string, alarm: AlarmView, area: string | undefined): Entry {
    const topic = alarmTopic(alarm);
    const state = "value_json.state if value else 'None'";
    const components = {
      running: {
        ...this.sensor(topic, null, 'safety'),
        value_template: "{{ ('OFF' if value_json.state == 'idle' else 'ON') if value else 'None' }}",
        json_attributes_topic: `${this.prefix}/${topic}`,
      },
      state: {
        platform: 'sensor',
        name: 'State',
        state_topic: `${this.prefix}/${topic}`,
        value_template: `{{ ${state} }}`,
      },
      ...this.buttons([
        ['acknowledge', 'Acknowledge', topic, 'acknowledge'],
        ['stop', 'Stop', topic, 'stop'],
      ]),
    };
    return { id, name: alarm.name, model: 'Alarm', area, needsLink: false, components };
  }

  /** A panel must have a command topic, so an area that takes no commands is a sensor. */
  area(id: string, { name, isDefined }: AreaSummary): Entry {
    const topic = `${this.prefix}/${areaTopic(name)}`;
    const state = { name: null, state_topic: topic, value_template: PANEL_STATE, json_attributes_topic: topic };
    const panel = {
      platform: 'alarm_control_panel',
      ...state,
      command_topic: `${topic}/set`,
      supported_features: ['arm_away'],
      payload_arm_away: 'arm',
      payload_disarm: 'disarm',
      code_arm_required: false,
      code_disarm_required: false,
    };
    const components: Entry['components'] =
      this.commands && isDefined ? { panel } : { state: { platform: 'sensor', ...state } };
    return { id, name, model: 'Area', needsLink: false, components };
  }

  private device(model: string, { number, name, location }: Device, components: Entry['components']): Entry {
    const id = `${model.toLowerCase()}_${number}`;
    return { id, name: name || `${model} ${number}`, model, area: location, needsLink: true, components };
  }

  /** Without a name it takes that of its device. */
  private sensor(topic: string, name: string | null, device_class?: string): Component {
    return {
      platform: 'binary_sensor',
      name,
      device_class,
      state_topic: `${this.prefix}/${topic}`,
      value_template: EMPTY_IS_UNKNOWN,
    };
  }

  private buttons(
    buttons: (readonly [id: string, name: string, topic: string, payload: string])[],
  ): Entry['components'] {
    return Object.fromEntries(
      (this.commands ? buttons : []).map(([id, name, topic, payload_press]) => [
        id,
        { platform: 'button', name, command_topic: `${this.prefix}/${topic}/set`, payload_press },
      ]),
    );
  }
}
