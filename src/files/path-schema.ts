import { z } from 'zod';

/** Refusing a leftover `${NAME}` makes the error name the unset variable. Explorer's "Copy as path" adds the quotes. */
export const pathSchema = z
  .string()
  .trim()
  .regex(/^(?!\$[{(]\S+[})]$)[^\0]+$/, 'expected the path of a file')
  .transform((path) => path.replace(/^"(.*)"$/, '$1'));
