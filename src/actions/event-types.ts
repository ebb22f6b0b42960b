export const EVENT_TYPES = [
  'motion_detected',
  'object_tracked',
  'license_plate',
  'perimeter_breach',
  'camera_tamper',
  'camera_online',
  'camera_offline',
  'recording_started',
  'recording_stopped',
  'storage_warning',
  'alarm_triggered',
  'alarm_cleared',
  'contact_changed',
] as const;
export type EventType = (typeof EVENT_TYPES)[number];

/** From the least to the most severe. */
export const SEVERITIES = ['info', 'warning', 'error', 'critical'] as const;
export type Severity = (typeof SEVERITIES)[number];
