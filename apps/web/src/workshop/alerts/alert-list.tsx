'use client';

import type { Alert, AlertList as Alerts } from '@spanlab/receiver/protocol';
import type { ReactNode } from 'react';
import { ClockTime } from '@/formats/clock-time';
import { ProblemNotice } from '@/problems/problem-notice';
import { usePolling } from '@/requests/use-polling';
import { Empty, Skeleton } from '@/shell/placeholders';

const nextDelay = (): number => 3000;

/** Anyone who reaches the inspector can post an alert, so only a web address becomes a link. */
function Runbook({ address }: { address: string }): ReactNode {
  return /^https?:\/\//.test(address) ? (
    <a href={address} rel="noreferrer">
      Runbook
    </a>
  ) : (
    <span className="muted">
      Runbook: <code>{address}</code>
    </span>
  );
}

function AlertCard({
  alert: { name, status, labels, annotations, startsAt, endsAt },
}: {
  alert: Alert;
}): ReactNode {
  const { alertname: _name, severity, ...others } = labels;
  const runbook = annotations.runbook_url ?? annotations.runbook;
  const tone =
    status === 'resolved' ? 'good' : severity === 'warning' || severity === 'ticket' ? 'warning' : 'bad';
  return (
    <li className={`alert card stack ${tone}`}>
      <div className="spread">
        <div className="cluster">
          <h2>
            <bdi>{name}</bdi>
          </h2>
          <span className={`tag ${tone}`}>{status}</span>
          {severity && <span className="tag">{severity}</span>}
        </div>
        <span className="muted small">
          {status === 'firing' ? 'Since' : 'From'} <ClockTime at={startsAt} />
          {status === 'resolved' && endsAt && (
            <>
              {' '}
              to <ClockTime at={endsAt} />
            </>
          )}
        </span>
      </div>
      {annotations.summary && <p>{annotations.summary}</p>}
      {annotations.description && <p className="muted">{annotations.description}</p>}
      <p className="cluster small">
        {Object.entries(others).map(([label, value]) => (
          <code key={label}>
            {label}={value}
          </code>
        ))}
        {runbook && <Runbook address={runbook} />}
      </p>
    </li>
  );
}

export function AlertList(): ReactNode {
  const { value, problem } = usePolling<Alerts>('/api/workshop/alerts', nextDelay);
  return (
    <>
      {problem && <ProblemNotice problem={problem} />}
      {!value && !problem && <Skeleton label="Loading the alerts" count={3} />}
      {value?.alerts.length === 0 && (
        <Empty title="No alert has arrived">
          Alerts come from Alertmanager, which runs under <code>docker compose up</code> and{' '}
          <code>npm start -- --backends</code>.
        </Empty>
      )}
      {value && value.alerts.length > 0 && (
        <ul className="alerts stack" aria-label="Alerts">
          {value.alerts.map((alert) => (
            <AlertCard key={alert.fingerprint + alert.startsAt} alert={alert} />
          ))}
        </ul>
      )}
    </>
  );
}
