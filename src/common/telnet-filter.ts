// Command bytes of RFC 854.
export const IAC = 255;
const WILL = 251;
const SUBNEGOTIATION_START = 250;
const SUBNEGOTIATION_END = 240;
const LF = 10;
const CR = 13;

/** Takes telnet negotiation out of a byte stream. */
export class TelnetFilter {
  sawCommand = false;
  private state: 'text' | 'command' | 'option' | 'subnegotiation' | 'subnegotiation command' = 'text';

  filter(chunk: Buffer): Buffer {
    if (this.state === 'text' && !chunk.includes(IAC)) return chunk;
    const text: number[] = [];
    for (const byte of chunk) this.step(byte, text);
    return Buffer.from(text);
  }

  private step(byte: number, text: number[]): void {
    switch (this.state) {
      case 'text':
        if (byte === IAC) this.state = 'command';
        else text.push(byte);
        break;
      case 'command':
        this.command(byte, text);
        break;
      case 'option':
        this.state = 'text';
        this.keepLineEnd(byte, text);
        break;
      case 'subnegotiation':
        if (byte === IAC) this.state = 'subnegotiation command';
        else this.keepLineEnd(byte, text);
        break;
      case 'subnegotiation command':
        this.state = byte === SUBNEGOTIATION_END ? 'text' : 'subnegotiation';
        this.keepLineEnd(byte, text);
    }
  }

  private command(byte: number, text: number[]): void {
    this.state = 'text';
    if (byte === IAC) text.push(IAC);
    // No command follows, so this was a plain ÿ in Windows-1252.
    else if (byte < SUBNEGOTIATION_END) text.push(IAC, byte);
    else {
      this.sawCommand = true;
      if (byte >= WILL) this.state = 'option';
      else if (byte === SUBNEGOTIATION_START) this.state = 'subnegotiation';
    }
  }

  /** Garbage can look like the start of a negotiation; it must not swallow the lines after it. */
  private keepLineEnd(byte: number, text: number[]): void {
    if (byte !== LF && byte !== CR) return;
    this.state = 'text';
    text.push(byte);
  }
}
