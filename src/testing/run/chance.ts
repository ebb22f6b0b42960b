// Makes the same random numbers and ids in every run.
import crypto from 'node:crypto';
import vm from 'node:vm';
import { wrap } from './patching';

const SEED = 0x2545f491;

/** Returns the function that starts the sequence again. */
export function seedChance(): () => void {
  let state = SEED;
  // Marsaglia's xorshift.
  const random = (): number => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  const bytes = (count: number): Buffer => Buffer.from(Array.from({ length: count }, () => random() * 256));

  Math.random = random;
  wrap(crypto, 'randomBytes', (args, proceed) => (args.length === 1 ? bytes(Number(args[0])) : proceed()));
  wrap(crypto, 'randomInt', (args, proceed) => {
    const [min, max] = args.length === 1 ? [0, ...args] : args;
    const isSimple = typeof min === 'number' && typeof max === 'number' && args.length <= 2;
    return isSimple ? min + Math.floor(random() * (max - min)) : proceed();
  });
  wrap(crypto, 'randomUUID', () =>
    bytes(15)
      .toString('hex')
      .replace(/(.{8})(.{4})(.{3})(.{3})/, '$1-$2-4$3-8$4-'),
  );
  // Each function node has a Math of its own.
  const mathOf = new vm.Script('Math');
  wrap(vm, 'createContext', (_, proceed) => {
    const context = proceed() as vm.Context;
    (mathOf.runInContext(context) as Math).random = random;
    return context;
  });
  return () => (state = SEED);
}
