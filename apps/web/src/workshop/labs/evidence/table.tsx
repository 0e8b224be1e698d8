import type { TableExhibit } from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';

export function Table({ title, columns, rows }: TableExhibit): ReactNode {
  return (
    <table className="small facts-table" aria-label={title}>
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column} scope="col">
              {column}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells, row) => (
          <tr key={row}>
            {cells.map((cell, column) => (
              <td key={column} className={/^[\d,.]+$/.test(cell) ? 'labels figure' : 'labels'}>
                {cell}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
