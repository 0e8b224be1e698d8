import type { ReactNode } from 'react';
import { MAX_SEARCH_LENGTH, type Search } from './search';

interface SearchFormProps {
  search: Search;
  services: string[];
  onChange: (search: Search) => void;
}

export function SearchForm({ search, services, onChange }: SearchFormProps): ReactNode {
  const change = (name: keyof Search, value: string): void => onChange({ ...search, [name]: value });
  return (
    <form className="field-row trace-search" role="search" onSubmit={(event) => event.preventDefault()}>
      <label>
        Search
        <input
          type="search"
          placeholder="A name, attribute, log line or trace id"
          maxLength={MAX_SEARCH_LENGTH}
          value={search.text}
          onChange={({ target }) => change('text', target.value)}
        />
      </label>
      <label>
        Service
        <select value={search.service} onChange={({ target }) => change('service', target.value)}>
          <option value="">Any</option>
          {[...new Set([...services, search.service])].filter(Boolean).map((service) => (
            <option key={service}>{service}</option>
          ))}
        </select>
      </label>
      <label>
        At least, in ms
        <input
          type="number"
          min={0}
          step="any"
          value={search.minDurationMs}
          onChange={({ target }) => change('minDurationMs', target.value)}
        />
      </label>
      <label className="check">
        <input
          type="checkbox"
          checked={search.error === 'true'}
          onChange={({ target }) => change('error', target.checked ? 'true' : '')}
        />
        Errors only
      </label>
    </form>
  );
}
