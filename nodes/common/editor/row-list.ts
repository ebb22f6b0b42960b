export interface RowEditor<Row> {
  /** Fills the element with inputs and returns what reads them back. */
  build(element: JQuery, row: Partial<Row>): () => Row | undefined;
}

const READER = 'geviReader';

/** An editable list of rows on the `<ol>` that `selector` finds. */
export function showRows<Row extends object>(selector: string, rows: Row[], editor: RowEditor<Row>): void {
  const list = $(selector).editableList<Partial<Row>>({
    sortable: true,
    removable: true,
    addItem: (element, _index, row) => {
      $(element).data(READER, editor.build($(element).addClass('gevi-row'), row));
    },
  });
  for (const row of rows) list.editableList('addItem', { ...row });
}

/** Rows that were left empty are dropped. */
export function readRows<Row>(selector: string): Row[] {
  return $(selector)
    .find('.gevi-row')
    .toArray()
    .flatMap((element) => ($(element).data(READER) as () => Row | undefined)() ?? []);
}

export function textInput(parent: JQuery, value: unknown, placeholder: string): JQuery {
  const text = typeof value === 'string' ? value : value === undefined ? '' : JSON.stringify(value);
  return $('<input type="text">').attr('placeholder', placeholder).val(text).appendTo(parent);
}

export function textOf(input: JQuery): string {
  return String(input.val() ?? '');
}
