// What a changed mapping was and what it becomes, line by line. The editor uses this too.
import type { Message, Worded } from '../common/messages';
/** A mapping in words: its caption, `when` and each `do`. What `differs` is not so on the other side of the change. */
export interface Side {
  caption: string;
  input: Message;
  inputDiffers: boolean;
  outputs: {
    text: Message;
    caption: string;
    differs: boolean;
    /** Stands for the text where only the caption differs. */
    renamed?: Message;
  }[];
}

interface Line {
  part: 'caption' | 'when' | 'do';
  text: string;
  differs: boolean;
}

/** Captions are shown only where they differ from the other side. */
export function linesOf(side: Worded<Side>, other: Worded<Side> | undefined): Line[] {
  const caption: Line[] =
    other && other.caption !== side.caption ? [{ part: 'caption', text: side.caption, differs: true }] : [];
  return [
    ...caption,
    { part: 'when', text: side.input, differs: side.inputDiffers },
    ...side.outputs.map(({ text, renamed, differs }): Line => ({ part: 'do', text: renamed ?? text, differs })),
  ];
}
