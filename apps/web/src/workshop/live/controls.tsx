import type { ReactNode } from 'react';
import { ProblemNotice } from '@/problems/problem-notice';
import { Skeleton } from '@/shell/placeholders';
import { useServices, type Viewed } from './use-view';
import { MAX_SEARCH_LENGTH } from './views';

export function SearchForm({ children }: { children: ReactNode }): ReactNode {
  return (
    <form className="field-row search-form" role="search" onSubmit={(event) => event.preventDefault()}>
      {children}
    </form>
  );
}

interface FieldProps {
  label: string;
  value: string;
  onChange: (value: string) => void;
}

export function TextField({ label, value, onChange, hint }: FieldProps & { hint: string }): ReactNode {
  return (
    <label className="text-field">
      {label}
      <input
        type="search"
        placeholder={hint}
        maxLength={MAX_SEARCH_LENGTH}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
    </label>
  );
}

interface ChoiceProps extends FieldProps {
  /** What the empty value is called. */
  unset: string;
  options: string[];
  labelOf?: (option: string) => string;
}

/** A value from the address stays on offer, even when it is no longer among the options. */
export function Choice({ label, value, onChange, unset, options, labelOf = String }: ChoiceProps): ReactNode {
  return (
    <label>
      {label}
      <select value={value} onChange={({ target }) => onChange(target.value)}>
        <option value="">{unset}</option>
        {[...new Set([...options, value])].filter(Boolean).map((option) => (
          <option key={option} value={option}>
            {labelOf(option)}
          </option>
        ))}
      </select>
    </label>
  );
}

interface TextAndServiceProps {
  hint: string;
  search: { text: string; service: string };
  onChange: (some: { text?: string; service?: string }) => void;
}

/** The fields that every search of records starts with. */
export function TextAndService({ hint, search, onChange }: TextAndServiceProps): ReactNode {
  return (
    <>
      <TextField label="Search" hint={hint} value={search.text} onChange={(text) => onChange({ text })} />
      <Choice
        label="Service"
        unset="Any"
        options={useServices()}
        value={search.service}
        onChange={(service) => onChange({ service })}
      />
    </>
  );
}

export function PeriodChoice(props: Omit<FieldProps, 'label'>): ReactNode {
  const labelOf = (minutes: string): string => (minutes === '1' ? 'Last minute' : `Last ${minutes} minutes`);
  return <Choice label="Period" unset={labelOf('5')} options={['1', '15']} labelOf={labelOf} {...props} />;
}

interface LiveStatusProps {
  /** For a screen reader, while it loads: "the traces". */
  subject: string;
  viewed: Viewed<unknown>;
  live: boolean;
  onLive: (live: boolean) => void;
  /** A few words on what is shown. */
  children?: ReactNode;
}

/** Whether a view updates, and its loading and failed states. */
export function LiveStatus({ subject, viewed, live, onLive, children }: LiveStatusProps): ReactNode {
  const { value, problem } = viewed;
  return (
    <>
      <div className="spread">
        <p className="cluster">
          <span className={live && !problem ? 'tag good live' : 'tag'}>
            {problem ? 'Not updating' : live ? 'Live' : 'Paused'}
          </span>
          {children && <span className="muted small">{children}</span>}
        </p>
        <button type="button" className="button small" onClick={() => onLive(!live)}>
          {live ? 'Pause' : 'Resume'}
        </button>
      </div>
      {problem && <ProblemNotice problem={problem} />}
      {!value && !problem && <Skeleton label={`Loading ${subject}`} count={8} />}
    </>
  );
}
