import type { Command } from './command';

export function table(rows: string[][], indent = '  '): string {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  return rows
    .map((row) => (indent + row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')).trimEnd())
    .join('\n');
}

function synopsis({ name, args, options }: Command): string {
  const required = Object.entries(options).filter(([, option]) => option.required);
  const flags = required.map(([long, { short, value }]) => `${short ? `-${short}` : `--${long}`} ${value?.name ?? ''}`);
  return ['gevi', name, ...args.map((value) => value.name), ...flags].join(' ');
}

export function overview(commands: Command[]): string {
  const rows = commands.map((command) => [synopsis(command), command.summary]);
  return `Usage:\n${table(rows)}\n\nAdd --help to a command for its options.`;
}

export function commandHelp(command: Command): string {
  const rows = Object.entries(command.options).map(([name, { short, value, help }]) => [
    `${short ? `-${short}, ` : ''}--${name}${value ? ` ${value.name}` : ''}`,
    help,
  ]);
  const options = rows.length > 0 ? `\n\nOptions:\n${table(rows)}` : '';
  return `Usage: ${synopsis(command)}${rows.length > 0 ? ' [options]' : ''}\n\n${command.summary}.${options}`;
}
