import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { TABLE_TEXTS } from './texts';

/** Bounds what is kept of a table, since a small file can describe a huge one. */
export class Budget {
  private cells = 0;
  private characters = 0;

  spend(cells: number, characters = 0): void {
    this.cells += cells;
    this.characters += characters;
    if (this.cells > LIMITS.tableCells || this.characters > LIMITS.csvBytes)
      throw new GeviError('LIMIT_EXCEEDED', TABLE_TEXTS.tooManyCells());
  }
}
