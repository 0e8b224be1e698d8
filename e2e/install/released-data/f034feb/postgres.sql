

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET transaction_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE SCHEMA gateway;

CREATE SCHEMA pgboss;

CREATE TYPE pgboss.job_state AS ENUM (
    'created',
    'retry',
    'active',
    'completed',
    'cancelled',
    'failed'
);

CREATE TYPE public."OrderStatus" AS ENUM (
    'pending',
    'delivered',
    'failed'
);

CREATE TYPE public."Tier" AS ENUM (
    'free',
    'pro'
);

CREATE FUNCTION pgboss.create_queue(queue_name text, options jsonb) RETURNS void
    LANGUAGE plpgsql
    AS $_$
    DECLARE
      tablename varchar := CASE WHEN options->>'partition' = 'true'
                            THEN 'j' || encode(sha224(queue_name::bytea), 'hex')
                            ELSE 'job_common'
                            END;
      queue_created_on timestamptz;
    BEGIN

      WITH q as (
        INSERT INTO pgboss.queue (
          name,
          policy,
          retry_limit,
          retry_delay,
          retry_backoff,
          retry_delay_max,
          expire_seconds,
          retention_seconds,
          deletion_seconds,
          warning_queued,
          dead_letter,
          partition,
          table_name,
          heartbeat_seconds,
          notify,
          created_on,
          updated_on
        )
        VALUES (
          queue_name,
          options->>'policy',
          COALESCE((options->>'retryLimit')::int, 2),
          COALESCE((options->>'retryDelay')::int, 0),
          COALESCE((options->>'retryBackoff')::bool, false),
          (options->>'retryDelayMax')::int,
          COALESCE((options->>'expireInSeconds')::int, 900),
          COALESCE((options->>'retentionSeconds')::int, 1209600),
          COALESCE((options->>'deleteAfterSeconds')::int, 604800),
          COALESCE((options->>'warningQueueSize')::int, 0),
          options->>'deadLetter',
          COALESCE((options->>'partition')::bool, false),
          tablename,
          (options->>'heartbeatSeconds')::int,
          COALESCE((options->>'notify')::bool, false),
          pgboss.job_now(),
          pgboss.job_now()
        )
        ON CONFLICT DO NOTHING
        RETURNING created_on
      )
      SELECT created_on into queue_created_on from q;

      IF queue_created_on IS NULL OR options->>'partition' IS DISTINCT FROM 'true' THEN
        RETURN;
      END IF;

      EXECUTE format('CREATE TABLE pgboss.%I (LIKE pgboss.job INCLUDING DEFAULTS)', tablename);

      EXECUTE pgboss.job_table_format($cmd$ALTER TABLE pgboss.job ADD PRIMARY KEY (name, id)$cmd$, tablename);
      EXECUTE pgboss.job_table_format($cmd$ALTER TABLE pgboss.job ADD CONSTRAINT q_fkey FOREIGN KEY (name) REFERENCES pgboss.queue (name) ON DELETE RESTRICT DEFERRABLE INITIALLY DEFERRED$cmd$, tablename);
      EXECUTE pgboss.job_table_format($cmd$ALTER TABLE pgboss.job ADD CONSTRAINT dlq_fkey FOREIGN KEY (dead_letter) REFERENCES pgboss.queue (name) ON DELETE RESTRICT DEFERRABLE INITIALLY DEFERRED$cmd$, tablename);

      EXECUTE pgboss.job_table_format($cmd$CREATE INDEX job_i11 ON pgboss.job (name, priority DESC, created_on, start_after) WHERE state < 'active' AND NOT blocked$cmd$, tablename);
      EXECUTE pgboss.job_table_format($cmd$CREATE UNIQUE INDEX job_i4 ON pgboss.job (name, singleton_on, COALESCE(singleton_key, '')) WHERE state <> 'cancelled' AND singleton_on IS NOT NULL$cmd$, tablename);
      EXECUTE pgboss.job_table_format($cmd$CREATE INDEX job_i7 ON pgboss.job (name, group_id) WHERE state = 'active' AND group_id IS NOT NULL$cmd$, tablename);
      EXECUTE pgboss.job_table_format($cmd$CREATE INDEX job_i9 ON pgboss.job (name, id) WHERE blocking AND state = 'completed'$cmd$, tablename);
      EXECUTE pgboss.job_table_format($cmd$CREATE INDEX job_i12 ON pgboss.job (source_root_id) WHERE source_root_id IS NOT NULL$cmd$, tablename);
      EXECUTE pgboss.job_table_format($cmd$CREATE UNIQUE INDEX job_i13 ON pgboss.job (name, singleton_key) WHERE state = 'created' AND upsert_by_key$cmd$, tablename);
      EXECUTE pgboss.job_table_format($cmd$CREATE INDEX job_i14 ON pgboss.job (name, state, blocked, start_after) WHERE state IN ('created', 'retry', 'active', 'failed')$cmd$, tablename);
      EXECUTE pgboss.job_table_format($cmd$CREATE INDEX job_i15 ON pgboss.job (name, created_on)$cmd$, tablename);
      EXECUTE pgboss.job_table_format($cmd$CREATE INDEX job_i16 ON pgboss.job (name, completed_on) WHERE completed_on IS NOT NULL$cmd$, tablename);
      EXECUTE pgboss.job_table_format($cmd$CREATE INDEX job_i17 ON pgboss.job (name, singleton_key, created_on) WHERE state < 'active' AND singleton_key IS NOT NULL$cmd$, tablename);

      IF options->>'policy' = 'short' THEN
        EXECUTE pgboss.job_table_format($cmd$CREATE UNIQUE INDEX job_i1 ON pgboss.job (name, COALESCE(singleton_key, '')) WHERE state = 'created' AND policy = 'short'$cmd$, tablename);
      ELSIF options->>'policy' = 'singleton' THEN
        EXECUTE pgboss.job_table_format($cmd$CREATE UNIQUE INDEX job_i2 ON pgboss.job (name, COALESCE(singleton_key, '')) WHERE state = 'active' AND policy = 'singleton'$cmd$, tablename);
      ELSIF options->>'policy' = 'stately' THEN
        EXECUTE pgboss.job_table_format($cmd$CREATE UNIQUE INDEX job_i3 ON pgboss.job (name, state, COALESCE(singleton_key, '')) WHERE state <= 'active' AND policy = 'stately'$cmd$, tablename);
      ELSIF options->>'policy' = 'exclusive' THEN
        EXECUTE pgboss.job_table_format($cmd$CREATE UNIQUE INDEX job_i6 ON pgboss.job (name, COALESCE(singleton_key, '')) WHERE state <= 'active' AND policy = 'exclusive'$cmd$, tablename);
      ELSIF options->>'policy' = 'key_strict_fifo' THEN
        EXECUTE pgboss.job_table_format($cmd$CREATE UNIQUE INDEX job_i8 ON pgboss.job (name, singleton_key) WHERE state IN ('active', 'retry', 'failed') AND policy = 'key_strict_fifo'$cmd$, tablename);
        EXECUTE pgboss.job_table_format($cmd$CREATE INDEX job_i10 ON pgboss.job (name, singleton_key, state DESC, created_on, id) INCLUDE (start_after) WHERE state < 'active' AND NOT blocked AND policy = 'key_strict_fifo'$cmd$, tablename);
        EXECUTE pgboss.job_table_format($cmd$ALTER TABLE pgboss.job ADD CONSTRAINT job_key_strict_fifo_singleton_key_check CHECK (NOT (policy = 'key_strict_fifo' AND singleton_key IS NULL))$cmd$, tablename);
      END IF;

      EXECUTE format('ALTER TABLE pgboss.%I ADD CONSTRAINT cjc CHECK (name=%L)', tablename, queue_name);
      EXECUTE format('ALTER TABLE pgboss.job ATTACH PARTITION pgboss.%I FOR VALUES IN (%L)', tablename, queue_name);
    END;
    $_$;

CREATE FUNCTION pgboss.delete_queue(queue_name text) RETURNS void
    LANGUAGE plpgsql
    AS $$
    DECLARE
      v_table varchar;
      v_partition bool;
    BEGIN
      
      SELECT table_name, partition
      FROM pgboss.queue
      WHERE name = queue_name
      INTO v_table, v_partition;

      IF v_partition THEN
        EXECUTE format('DROP TABLE IF EXISTS pgboss.%I', v_table);
      ELSE
        EXECUTE format('DELETE FROM pgboss.%I WHERE name = %L', v_table, queue_name);
      END IF;
    
      DELETE FROM pgboss.queue WHERE name = queue_name;
    END;
    $$;

CREATE FUNCTION pgboss.job_now() RETURNS timestamp with time zone
    LANGUAGE sql STABLE
    AS $$
      SELECT pg_catalog.now();
    $$;

CREATE FUNCTION pgboss.job_table_format(command text, table_name text) RETURNS text
    LANGUAGE sql IMMUTABLE
    AS $_$
      SELECT format(
        regexp_replace(
          regexp_replace(command, '\.job\y', '.%1$I', 'g'),
          '\yjob_i(\d+)', '%1$s_i\1', 'g'
        ),
        table_name
      );
    $_$;

CREATE FUNCTION pgboss.job_table_run(command text, tbl_name text DEFAULT NULL::text, queue_name text DEFAULT NULL::text) RETURNS void
    LANGUAGE plpgsql
    AS $$
    DECLARE
      tbl RECORD;
    BEGIN
      IF queue_name IS NOT NULL THEN
        SELECT table_name INTO tbl_name FROM pgboss.queue WHERE name = queue_name;
      END IF;

      IF tbl_name IS NOT NULL THEN
        EXECUTE pgboss.job_table_format(command, tbl_name);
        RETURN;
      END IF;

      EXECUTE pgboss.job_table_format(command, 'job_common');

      FOR tbl IN SELECT table_name FROM pgboss.queue WHERE partition = true
      LOOP
        EXECUTE pgboss.job_table_format(command, tbl.table_name);
      END LOOP;
    END;
    $$;

CREATE FUNCTION pgboss.job_table_run_async(command_name text, version integer, command text, tbl_name text DEFAULT NULL::text, queue_name text DEFAULT NULL::text) RETURNS void
    LANGUAGE plpgsql
    AS $$
    BEGIN
      IF queue_name IS NOT NULL THEN
        SELECT table_name INTO tbl_name FROM pgboss.queue WHERE name = queue_name;
      END IF;

      IF tbl_name IS NOT NULL THEN
        INSERT INTO pgboss.bam (name, version, status, queue, table_name, command)
        VALUES (
          command_name,
          version,
          'pending',
          queue_name,
          tbl_name,
          pgboss.job_table_format(command, tbl_name)
        );
        RETURN;
      END IF;

      INSERT INTO pgboss.bam (name, version, status, queue, table_name, command)
      SELECT
        command_name,
        version,
        'pending',
        NULL,
        'job_common',
        pgboss.job_table_format(command, 'job_common')
      UNION ALL
      SELECT
        command_name,
        version,
        'pending',
        queue.name,
        queue.table_name,
        pgboss.job_table_format(command, queue.table_name)
      FROM pgboss.queue
      WHERE partition = true;
    END;
    $$;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE UNLOGGED TABLE gateway.rate_limits (
    key character varying(255) NOT NULL,
    points integer DEFAULT 0 NOT NULL,
    expire bigint
);
ALTER TABLE ONLY gateway.rate_limits ALTER COLUMN key SET (pg_attver=29002816);
ALTER TABLE ONLY gateway.rate_limits ALTER COLUMN points SET (pg_attver=29002816);
ALTER TABLE ONLY gateway.rate_limits ALTER COLUMN expire SET (pg_attver=29002816);

CREATE TABLE pgboss.bam (
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    name text NOT NULL,
    version integer NOT NULL,
    status text DEFAULT 'pending'::text NOT NULL,
    queue text,
    table_name text NOT NULL,
    command text NOT NULL,
    error text,
    created_on timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    started_on timestamp with time zone,
    completed_on timestamp with time zone
);
ALTER TABLE ONLY pgboss.bam ALTER COLUMN id SET (pg_attver=29150888);
ALTER TABLE ONLY pgboss.bam ALTER COLUMN name SET (pg_attver=29150888);
ALTER TABLE ONLY pgboss.bam ALTER COLUMN version SET (pg_attver=29150888);
ALTER TABLE ONLY pgboss.bam ALTER COLUMN status SET (pg_attver=29150888);
ALTER TABLE ONLY pgboss.bam ALTER COLUMN queue SET (pg_attver=29150888);
ALTER TABLE ONLY pgboss.bam ALTER COLUMN table_name SET (pg_attver=29150888);
ALTER TABLE ONLY pgboss.bam ALTER COLUMN command SET (pg_attver=29150888);
ALTER TABLE ONLY pgboss.bam ALTER COLUMN error SET (pg_attver=29150888);
ALTER TABLE ONLY pgboss.bam ALTER COLUMN created_on SET (pg_attver=29150888);
ALTER TABLE ONLY pgboss.bam ALTER COLUMN started_on SET (pg_attver=29150888);
ALTER TABLE ONLY pgboss.bam ALTER COLUMN completed_on SET (pg_attver=29150888);

CREATE TABLE pgboss.instance (
    id uuid NOT NULL,
    name text,
    host text NOT NULL,
    pid integer NOT NULL,
    version text NOT NULL,
    node_version text NOT NULL,
    application_name text,
    heartbeat_seconds integer NOT NULL,
    supervise boolean NOT NULL,
    schedule boolean NOT NULL,
    migrate boolean NOT NULL,
    persist_queue_stats boolean NOT NULL,
    persist_warnings boolean NOT NULL,
    pool_max integer,
    pool_total integer,
    pool_idle integer,
    pool_waiting integer,
    workers jsonb DEFAULT '[]'::jsonb NOT NULL,
    metrics jsonb,
    config jsonb DEFAULT '{}'::jsonb NOT NULL,
    crash_restarts integer DEFAULT 0 NOT NULL,
    crash_restarts_since timestamp with time zone,
    started_on timestamp with time zone DEFAULT now() NOT NULL,
    heartbeat_on timestamp with time zone DEFAULT now() NOT NULL,
    stopped_on timestamp with time zone
);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN id SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN name SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN host SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN pid SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN version SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN node_version SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN application_name SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN heartbeat_seconds SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN supervise SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN schedule SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN migrate SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN persist_queue_stats SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN persist_warnings SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN pool_max SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN pool_total SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN pool_idle SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN pool_waiting SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN workers SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN metrics SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN config SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN crash_restarts SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN crash_restarts_since SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN started_on SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN heartbeat_on SET (pg_attver=29553744);
ALTER TABLE ONLY pgboss.instance ALTER COLUMN stopped_on SET (pg_attver=29553744);

CREATE TABLE pgboss.job (
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    name text NOT NULL,
    priority integer DEFAULT 0 NOT NULL,
    data jsonb,
    state pgboss.job_state DEFAULT 'created'::pgboss.job_state NOT NULL,
    retry_limit integer DEFAULT 2 NOT NULL,
    retry_count integer DEFAULT 0 NOT NULL,
    retry_delay integer DEFAULT 0 NOT NULL,
    retry_backoff boolean DEFAULT false NOT NULL,
    retry_delay_max integer,
    expire_seconds integer DEFAULT 900 NOT NULL,
    deletion_seconds integer DEFAULT 604800 NOT NULL,
    singleton_key text,
    singleton_on timestamp without time zone,
    group_id text,
    group_tier text,
    start_after timestamp with time zone DEFAULT now() NOT NULL,
    created_on timestamp with time zone DEFAULT now() NOT NULL,
    started_on timestamp with time zone,
    completed_on timestamp with time zone,
    keep_until timestamp with time zone DEFAULT (now() + '336:00:00'::interval) NOT NULL,
    output jsonb,
    dead_letter text,
    policy text,
    heartbeat_on timestamp with time zone,
    heartbeat_seconds integer,
    blocked boolean DEFAULT false NOT NULL,
    blocking boolean DEFAULT false NOT NULL,
    pending_dependencies integer DEFAULT 0 NOT NULL,
    source_name text,
    source_id uuid,
    source_created_on timestamp with time zone,
    source_retry_count integer,
    source_output jsonb,
    source_root_id uuid,
    trace_context jsonb,
    upsert_by_key boolean
)
PARTITION BY LIST (name);
ALTER TABLE ONLY pgboss.job ALTER COLUMN id SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN name SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN priority SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN data SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN state SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN retry_limit SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN retry_count SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN retry_delay SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN retry_backoff SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN retry_delay_max SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN expire_seconds SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN deletion_seconds SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN singleton_key SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN singleton_on SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN group_id SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN group_tier SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN start_after SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN created_on SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN started_on SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN completed_on SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN keep_until SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN output SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN dead_letter SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN policy SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN heartbeat_on SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN heartbeat_seconds SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN blocked SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN blocking SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN pending_dependencies SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN source_name SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN source_id SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN source_created_on SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN source_retry_count SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN source_output SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN source_root_id SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN trace_context SET (pg_attver=29179720);
ALTER TABLE ONLY pgboss.job ALTER COLUMN upsert_by_key SET (pg_attver=29179720);

CREATE TABLE pgboss.job_common (
    id uuid DEFAULT gen_random_uuid() CONSTRAINT job_id_not_null NOT NULL,
    name text CONSTRAINT job_name_not_null NOT NULL,
    priority integer DEFAULT 0 CONSTRAINT job_priority_not_null NOT NULL,
    data jsonb,
    state pgboss.job_state DEFAULT 'created'::pgboss.job_state CONSTRAINT job_state_not_null NOT NULL,
    retry_limit integer DEFAULT 2 CONSTRAINT job_retry_limit_not_null NOT NULL,
    retry_count integer DEFAULT 0 CONSTRAINT job_retry_count_not_null NOT NULL,
    retry_delay integer DEFAULT 0 CONSTRAINT job_retry_delay_not_null NOT NULL,
    retry_backoff boolean DEFAULT false CONSTRAINT job_retry_backoff_not_null NOT NULL,
    retry_delay_max integer,
    expire_seconds integer DEFAULT 900 CONSTRAINT job_expire_seconds_not_null NOT NULL,
    deletion_seconds integer DEFAULT 604800 CONSTRAINT job_deletion_seconds_not_null NOT NULL,
    singleton_key text,
    singleton_on timestamp without time zone,
    group_id text,
    group_tier text,
    start_after timestamp with time zone DEFAULT now() CONSTRAINT job_start_after_not_null NOT NULL,
    created_on timestamp with time zone DEFAULT now() CONSTRAINT job_created_on_not_null NOT NULL,
    started_on timestamp with time zone,
    completed_on timestamp with time zone,
    keep_until timestamp with time zone DEFAULT (now() + '336:00:00'::interval) CONSTRAINT job_keep_until_not_null NOT NULL,
    output jsonb,
    dead_letter text,
    policy text,
    heartbeat_on timestamp with time zone,
    heartbeat_seconds integer,
    blocked boolean DEFAULT false CONSTRAINT job_blocked_not_null NOT NULL,
    blocking boolean DEFAULT false CONSTRAINT job_blocking_not_null NOT NULL,
    pending_dependencies integer DEFAULT 0 CONSTRAINT job_pending_dependencies_not_null NOT NULL,
    source_name text,
    source_id uuid,
    source_created_on timestamp with time zone,
    source_retry_count integer,
    source_output jsonb,
    source_root_id uuid,
    trace_context jsonb,
    upsert_by_key boolean,
    CONSTRAINT job_key_strict_fifo_singleton_key_check CHECK ((NOT ((policy = 'key_strict_fifo'::text) AND (singleton_key IS NULL))))
);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN id SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN name SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN priority SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN data SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN state SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN retry_limit SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN retry_count SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN retry_delay SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN retry_backoff SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN retry_delay_max SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN expire_seconds SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN deletion_seconds SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN singleton_key SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN singleton_on SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN group_id SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN group_tier SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN start_after SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN created_on SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN started_on SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN completed_on SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN keep_until SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN output SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN dead_letter SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN policy SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN heartbeat_on SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN heartbeat_seconds SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN blocked SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN blocking SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN pending_dependencies SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN source_name SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN source_id SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN source_created_on SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN source_retry_count SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN source_output SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN source_root_id SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN trace_context SET (pg_attver=29238456);
ALTER TABLE ONLY pgboss.job_common ALTER COLUMN upsert_by_key SET (pg_attver=29238456);

CREATE TABLE pgboss.job_dependency (
    child_name text NOT NULL,
    child_id uuid NOT NULL,
    parent_name text NOT NULL,
    parent_id uuid NOT NULL
);
ALTER TABLE ONLY pgboss.job_dependency ALTER COLUMN child_name SET (pg_attver=29529736);
ALTER TABLE ONLY pgboss.job_dependency ALTER COLUMN child_id SET (pg_attver=29529736);
ALTER TABLE ONLY pgboss.job_dependency ALTER COLUMN parent_name SET (pg_attver=29529736);
ALTER TABLE ONLY pgboss.job_dependency ALTER COLUMN parent_id SET (pg_attver=29529736);

CREATE TABLE pgboss.queue (
    name text NOT NULL,
    policy text NOT NULL,
    retry_limit integer NOT NULL,
    retry_delay integer NOT NULL,
    retry_backoff boolean NOT NULL,
    retry_delay_max integer,
    expire_seconds integer NOT NULL,
    retention_seconds integer NOT NULL,
    deletion_seconds integer NOT NULL,
    dead_letter text,
    partition boolean NOT NULL,
    table_name text NOT NULL,
    deferred_count integer DEFAULT 0 NOT NULL,
    blocked_count integer DEFAULT 0 NOT NULL,
    queued_count integer DEFAULT 0 NOT NULL,
    ready_count integer DEFAULT 0 NOT NULL,
    warning_queued integer DEFAULT 0 NOT NULL,
    active_count integer DEFAULT 0 NOT NULL,
    failed_count integer DEFAULT 0 NOT NULL,
    total_count integer DEFAULT 0 NOT NULL,
    retained_count integer,
    retained_on timestamp with time zone,
    created_delta integer DEFAULT 0 NOT NULL,
    completed_delta integer DEFAULT 0 NOT NULL,
    failed_delta integer DEFAULT 0 NOT NULL,
    delta_on timestamp with time zone,
    delta_seconds integer,
    wait_bins integer[],
    run_bins integer[],
    ready_oldest_seconds integer,
    ready_history integer[] DEFAULT '{}'::integer[] NOT NULL,
    heartbeat_seconds integer,
    notify boolean DEFAULT false NOT NULL,
    paused_on timestamp with time zone,
    singletons_active text[],
    monitor_claim_on timestamp with time zone,
    monitor_on timestamp with time zone,
    maintain_on timestamp with time zone,
    created_on timestamp with time zone DEFAULT now() NOT NULL,
    updated_on timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT queue_check CHECK ((dead_letter IS DISTINCT FROM name))
);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN name SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN policy SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN retry_limit SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN retry_delay SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN retry_backoff SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN retry_delay_max SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN expire_seconds SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN retention_seconds SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN deletion_seconds SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN dead_letter SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN partition SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN table_name SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN deferred_count SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN blocked_count SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN queued_count SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN ready_count SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN warning_queued SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN active_count SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN failed_count SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN total_count SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN retained_count SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN retained_on SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN created_delta SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN completed_delta SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN failed_delta SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN delta_on SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN delta_seconds SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN wait_bins SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN run_bins SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN ready_oldest_seconds SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN ready_history SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN heartbeat_seconds SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN notify SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN paused_on SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN singletons_active SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN monitor_claim_on SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN monitor_on SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN maintain_on SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN created_on SET (pg_attver=29026728);
ALTER TABLE ONLY pgboss.queue ALTER COLUMN updated_on SET (pg_attver=29026728);

CREATE TABLE pgboss.queue_stats (
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    name text NOT NULL,
    deferred_count integer DEFAULT 0 NOT NULL,
    queued_count integer DEFAULT 0 NOT NULL,
    ready_count integer DEFAULT 0 NOT NULL,
    active_count integer DEFAULT 0 NOT NULL,
    failed_count integer DEFAULT 0 NOT NULL,
    total_count integer DEFAULT 0 NOT NULL,
    created_delta integer,
    completed_delta integer,
    failed_delta integer,
    delta_seconds integer,
    delta_on timestamp with time zone,
    wait_bins integer[],
    run_bins integer[],
    ready_oldest_seconds integer,
    captured_on timestamp with time zone DEFAULT now() NOT NULL
)
PARTITION BY RANGE (captured_on);
ALTER TABLE ONLY pgboss.queue_stats ALTER COLUMN id SET (pg_attver=29405360);
ALTER TABLE ONLY pgboss.queue_stats ALTER COLUMN name SET (pg_attver=29405360);
ALTER TABLE ONLY pgboss.queue_stats ALTER COLUMN deferred_count SET (pg_attver=29405360);
ALTER TABLE ONLY pgboss.queue_stats ALTER COLUMN queued_count SET (pg_attver=29405360);
ALTER TABLE ONLY pgboss.queue_stats ALTER COLUMN ready_count SET (pg_attver=29405360);
ALTER TABLE ONLY pgboss.queue_stats ALTER COLUMN active_count SET (pg_attver=29405360);
ALTER TABLE ONLY pgboss.queue_stats ALTER COLUMN failed_count SET (pg_attver=29405360);
ALTER TABLE ONLY pgboss.queue_stats ALTER COLUMN total_count SET (pg_attver=29405360);
ALTER TABLE ONLY pgboss.queue_stats ALTER COLUMN created_delta SET (pg_attver=29405360);
ALTER TABLE ONLY pgboss.queue_stats ALTER COLUMN completed_delta SET (pg_attver=29405360);
ALTER TABLE ONLY pgboss.queue_stats ALTER COLUMN failed_delta SET (pg_attver=29405360);
ALTER TABLE ONLY pgboss.queue_stats ALTER COLUMN delta_seconds SET (pg_attver=29405360);
ALTER TABLE ONLY pgboss.queue_stats ALTER COLUMN delta_on SET (pg_attver=29405360);
ALTER TABLE ONLY pgboss.queue_stats ALTER COLUMN wait_bins SET (pg_attver=29405360);
ALTER TABLE ONLY pgboss.queue_stats ALTER COLUMN run_bins SET (pg_attver=29405360);
ALTER TABLE ONLY pgboss.queue_stats ALTER COLUMN ready_oldest_seconds SET (pg_attver=29405360);
ALTER TABLE ONLY pgboss.queue_stats ALTER COLUMN captured_on SET (pg_attver=29405360);

CREATE TABLE pgboss.queue_stats_20261224 (
    id uuid DEFAULT gen_random_uuid() CONSTRAINT queue_stats_id_not_null NOT NULL,
    name text CONSTRAINT queue_stats_name_not_null NOT NULL,
    deferred_count integer DEFAULT 0 CONSTRAINT queue_stats_deferred_count_not_null NOT NULL,
    queued_count integer DEFAULT 0 CONSTRAINT queue_stats_queued_count_not_null NOT NULL,
    ready_count integer DEFAULT 0 CONSTRAINT queue_stats_ready_count_not_null NOT NULL,
    active_count integer DEFAULT 0 CONSTRAINT queue_stats_active_count_not_null NOT NULL,
    failed_count integer DEFAULT 0 CONSTRAINT queue_stats_failed_count_not_null NOT NULL,
    total_count integer DEFAULT 0 CONSTRAINT queue_stats_total_count_not_null NOT NULL,
    created_delta integer,
    completed_delta integer,
    failed_delta integer,
    delta_seconds integer,
    delta_on timestamp with time zone,
    wait_bins integer[],
    run_bins integer[],
    ready_oldest_seconds integer,
    captured_on timestamp with time zone DEFAULT now() CONSTRAINT queue_stats_captured_on_not_null NOT NULL
);
ALTER TABLE ONLY pgboss.queue_stats_20261224 ALTER COLUMN id SET (pg_attver=29437432);
ALTER TABLE ONLY pgboss.queue_stats_20261224 ALTER COLUMN name SET (pg_attver=29437432);
ALTER TABLE ONLY pgboss.queue_stats_20261224 ALTER COLUMN deferred_count SET (pg_attver=29437432);
ALTER TABLE ONLY pgboss.queue_stats_20261224 ALTER COLUMN queued_count SET (pg_attver=29437432);
ALTER TABLE ONLY pgboss.queue_stats_20261224 ALTER COLUMN ready_count SET (pg_attver=29437432);
ALTER TABLE ONLY pgboss.queue_stats_20261224 ALTER COLUMN active_count SET (pg_attver=29437432);
ALTER TABLE ONLY pgboss.queue_stats_20261224 ALTER COLUMN failed_count SET (pg_attver=29437432);
ALTER TABLE ONLY pgboss.queue_stats_20261224 ALTER COLUMN total_count SET (pg_attver=29437432);
ALTER TABLE ONLY pgboss.queue_stats_20261224 ALTER COLUMN created_delta SET (pg_attver=29437432);
ALTER TABLE ONLY pgboss.queue_stats_20261224 ALTER COLUMN completed_delta SET (pg_attver=29437432);
ALTER TABLE ONLY pgboss.queue_stats_20261224 ALTER COLUMN failed_delta SET (pg_attver=29437432);
ALTER TABLE ONLY pgboss.queue_stats_20261224 ALTER COLUMN delta_seconds SET (pg_attver=29437432);
ALTER TABLE ONLY pgboss.queue_stats_20261224 ALTER COLUMN delta_on SET (pg_attver=29437432);
ALTER TABLE ONLY pgboss.queue_stats_20261224 ALTER COLUMN wait_bins SET (pg_attver=29437432);
ALTER TABLE ONLY pgboss.queue_stats_20261224 ALTER COLUMN run_bins SET (pg_attver=29437432);
ALTER TABLE ONLY pgboss.queue_stats_20261224 ALTER COLUMN ready_oldest_seconds SET (pg_attver=29437432);
ALTER TABLE ONLY pgboss.queue_stats_20261224 ALTER COLUMN captured_on SET (pg_attver=29437432);

CREATE TABLE pgboss.queue_stats_20261225 (
    id uuid DEFAULT gen_random_uuid() CONSTRAINT queue_stats_id_not_null NOT NULL,
    name text CONSTRAINT queue_stats_name_not_null NOT NULL,
    deferred_count integer DEFAULT 0 CONSTRAINT queue_stats_deferred_count_not_null NOT NULL,
    queued_count integer DEFAULT 0 CONSTRAINT queue_stats_queued_count_not_null NOT NULL,
    ready_count integer DEFAULT 0 CONSTRAINT queue_stats_ready_count_not_null NOT NULL,
    active_count integer DEFAULT 0 CONSTRAINT queue_stats_active_count_not_null NOT NULL,
    failed_count integer DEFAULT 0 CONSTRAINT queue_stats_failed_count_not_null NOT NULL,
    total_count integer DEFAULT 0 CONSTRAINT queue_stats_total_count_not_null NOT NULL,
    created_delta integer,
    completed_delta integer,
    failed_delta integer,
    delta_seconds integer,
    delta_on timestamp with time zone,
    wait_bins integer[],
    run_bins integer[],
    ready_oldest_seconds integer,
    captured_on timestamp with time zone DEFAULT now() CONSTRAINT queue_stats_captured_on_not_null NOT NULL
);
ALTER TABLE ONLY pgboss.queue_stats_20261225 ALTER COLUMN id SET (pg_attver=29479128);
ALTER TABLE ONLY pgboss.queue_stats_20261225 ALTER COLUMN name SET (pg_attver=29479128);
ALTER TABLE ONLY pgboss.queue_stats_20261225 ALTER COLUMN deferred_count SET (pg_attver=29479128);
ALTER TABLE ONLY pgboss.queue_stats_20261225 ALTER COLUMN queued_count SET (pg_attver=29479128);
ALTER TABLE ONLY pgboss.queue_stats_20261225 ALTER COLUMN ready_count SET (pg_attver=29479128);
ALTER TABLE ONLY pgboss.queue_stats_20261225 ALTER COLUMN active_count SET (pg_attver=29479128);
ALTER TABLE ONLY pgboss.queue_stats_20261225 ALTER COLUMN failed_count SET (pg_attver=29479128);
ALTER TABLE ONLY pgboss.queue_stats_20261225 ALTER COLUMN total_count SET (pg_attver=29479128);
ALTER TABLE ONLY pgboss.queue_stats_20261225 ALTER COLUMN created_delta SET (pg_attver=29479128);
ALTER TABLE ONLY pgboss.queue_stats_20261225 ALTER COLUMN completed_delta SET (pg_attver=29479128);
ALTER TABLE ONLY pgboss.queue_stats_20261225 ALTER COLUMN failed_delta SET (pg_attver=29479128);
ALTER TABLE ONLY pgboss.queue_stats_20261225 ALTER COLUMN delta_seconds SET (pg_attver=29479128);
ALTER TABLE ONLY pgboss.queue_stats_20261225 ALTER COLUMN delta_on SET (pg_attver=29479128);
ALTER TABLE ONLY pgboss.queue_stats_20261225 ALTER COLUMN wait_bins SET (pg_attver=29479128);
ALTER TABLE ONLY pgboss.queue_stats_20261225 ALTER COLUMN run_bins SET (pg_attver=29479128);
ALTER TABLE ONLY pgboss.queue_stats_20261225 ALTER COLUMN ready_oldest_seconds SET (pg_attver=29479128);
ALTER TABLE ONLY pgboss.queue_stats_20261225 ALTER COLUMN captured_on SET (pg_attver=29479128);

CREATE TABLE pgboss.schedule (
    name text NOT NULL,
    key text DEFAULT ''::text NOT NULL,
    kind text DEFAULT 'cron'::text NOT NULL,
    cron text NOT NULL,
    timezone text DEFAULT 'UTC'::text,
    data jsonb,
    options jsonb,
    created_on timestamp with time zone DEFAULT now() NOT NULL,
    updated_on timestamp with time zone DEFAULT now() NOT NULL,
    last_job_id uuid,
    sent_on timestamp with time zone,
    CONSTRAINT schedule_kind_check CHECK ((kind = ANY (ARRAY['cron'::text, 'rrule'::text])))
);
ALTER TABLE ONLY pgboss.schedule ALTER COLUMN name SET (pg_attver=29092192);
ALTER TABLE ONLY pgboss.schedule ALTER COLUMN key SET (pg_attver=29092192);
ALTER TABLE ONLY pgboss.schedule ALTER COLUMN kind SET (pg_attver=29092192);
ALTER TABLE ONLY pgboss.schedule ALTER COLUMN cron SET (pg_attver=29092192);
ALTER TABLE ONLY pgboss.schedule ALTER COLUMN timezone SET (pg_attver=29092192);
ALTER TABLE ONLY pgboss.schedule ALTER COLUMN data SET (pg_attver=29092192);
ALTER TABLE ONLY pgboss.schedule ALTER COLUMN options SET (pg_attver=29092192);
ALTER TABLE ONLY pgboss.schedule ALTER COLUMN created_on SET (pg_attver=29092192);
ALTER TABLE ONLY pgboss.schedule ALTER COLUMN updated_on SET (pg_attver=29092192);
ALTER TABLE ONLY pgboss.schedule ALTER COLUMN last_job_id SET (pg_attver=29092192);
ALTER TABLE ONLY pgboss.schedule ALTER COLUMN sent_on SET (pg_attver=29092192);

CREATE TABLE pgboss.subscription (
    event text NOT NULL,
    name text NOT NULL,
    created_on timestamp with time zone DEFAULT now() NOT NULL,
    updated_on timestamp with time zone DEFAULT now() NOT NULL
);
ALTER TABLE ONLY pgboss.subscription ALTER COLUMN event SET (pg_attver=29127848);
ALTER TABLE ONLY pgboss.subscription ALTER COLUMN name SET (pg_attver=29127848);
ALTER TABLE ONLY pgboss.subscription ALTER COLUMN created_on SET (pg_attver=29127848);
ALTER TABLE ONLY pgboss.subscription ALTER COLUMN updated_on SET (pg_attver=29127848);

CREATE TABLE pgboss.version (
    version integer NOT NULL,
    cron_on timestamp with time zone,
    bam_on timestamp with time zone,
    flow_on timestamp with time zone,
    reindex_on timestamp with time zone,
    monitor_backoff_on timestamp with time zone
);
ALTER TABLE ONLY pgboss.version ALTER COLUMN version SET (pg_attver=29017616);
ALTER TABLE ONLY pgboss.version ALTER COLUMN cron_on SET (pg_attver=29017616);
ALTER TABLE ONLY pgboss.version ALTER COLUMN bam_on SET (pg_attver=29017616);
ALTER TABLE ONLY pgboss.version ALTER COLUMN flow_on SET (pg_attver=29017616);
ALTER TABLE ONLY pgboss.version ALTER COLUMN reindex_on SET (pg_attver=29017616);
ALTER TABLE ONLY pgboss.version ALTER COLUMN monitor_backoff_on SET (pg_attver=29017616);

CREATE TABLE pgboss.warning (
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    type text NOT NULL,
    message text NOT NULL,
    data jsonb,
    created_on timestamp with time zone DEFAULT now() NOT NULL
);
ALTER TABLE ONLY pgboss.warning ALTER COLUMN id SET (pg_attver=29384888);
ALTER TABLE ONLY pgboss.warning ALTER COLUMN type SET (pg_attver=29384888);
ALTER TABLE ONLY pgboss.warning ALTER COLUMN message SET (pg_attver=29384888);
ALTER TABLE ONLY pgboss.warning ALTER COLUMN data SET (pg_attver=29384888);
ALTER TABLE ONLY pgboss.warning ALTER COLUMN created_on SET (pg_attver=29384888);

CREATE TABLE public."Order" (
    id uuid NOT NULL,
    "userId" uuid NOT NULL,
    "idempotencyKey" text NOT NULL,
    "productId" integer NOT NULL,
    "productName" text NOT NULL,
    coupon text,
    "priceCents" integer NOT NULL,
    "taxCents" integer NOT NULL,
    "totalCents" integer NOT NULL,
    status public."OrderStatus" DEFAULT 'pending'::public."OrderStatus" NOT NULL,
    receipt text,
    "createdAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "deliveredAt" timestamp(3) with time zone
);
ALTER TABLE ONLY public."Order" ALTER COLUMN id SET (pg_attver=29699104);
ALTER TABLE ONLY public."Order" ALTER COLUMN "userId" SET (pg_attver=29699104);
ALTER TABLE ONLY public."Order" ALTER COLUMN "idempotencyKey" SET (pg_attver=29699104);
ALTER TABLE ONLY public."Order" ALTER COLUMN "productId" SET (pg_attver=29699104);
ALTER TABLE ONLY public."Order" ALTER COLUMN "productName" SET (pg_attver=29699104);
ALTER TABLE ONLY public."Order" ALTER COLUMN coupon SET (pg_attver=29699104);
ALTER TABLE ONLY public."Order" ALTER COLUMN "priceCents" SET (pg_attver=29699104);
ALTER TABLE ONLY public."Order" ALTER COLUMN "taxCents" SET (pg_attver=29699104);
ALTER TABLE ONLY public."Order" ALTER COLUMN "totalCents" SET (pg_attver=29699104);
ALTER TABLE ONLY public."Order" ALTER COLUMN status SET (pg_attver=29699104);
ALTER TABLE ONLY public."Order" ALTER COLUMN receipt SET (pg_attver=29699104);
ALTER TABLE ONLY public."Order" ALTER COLUMN "createdAt" SET (pg_attver=29699104);
ALTER TABLE ONLY public."Order" ALTER COLUMN "deliveredAt" SET (pg_attver=29699104);

CREATE TABLE public."Product" (
    id integer NOT NULL,
    name text NOT NULL,
    description text NOT NULL,
    emoji text NOT NULL,
    rarity integer NOT NULL,
    "priceCents" integer NOT NULL,
    tags text[]
);
ALTER TABLE ONLY public."Product" ALTER COLUMN id SET (pg_attver=29680032);
ALTER TABLE ONLY public."Product" ALTER COLUMN name SET (pg_attver=29680032);
ALTER TABLE ONLY public."Product" ALTER COLUMN description SET (pg_attver=29680032);
ALTER TABLE ONLY public."Product" ALTER COLUMN emoji SET (pg_attver=29680032);
ALTER TABLE ONLY public."Product" ALTER COLUMN rarity SET (pg_attver=29680032);
ALTER TABLE ONLY public."Product" ALTER COLUMN "priceCents" SET (pg_attver=29680032);
ALTER TABLE ONLY public."Product" ALTER COLUMN tags SET (pg_attver=29680032);

CREATE TABLE public."User" (
    id uuid NOT NULL,
    username text NOT NULL,
    email text,
    "passwordHash" text,
    tier public."Tier" DEFAULT 'free'::public."Tier" NOT NULL,
    version integer DEFAULT 0 NOT NULL,
    "createdAt" timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);
ALTER TABLE ONLY public."User" ALTER COLUMN id SET (pg_attver=29658984);
ALTER TABLE ONLY public."User" ALTER COLUMN username SET (pg_attver=29658984);
ALTER TABLE ONLY public."User" ALTER COLUMN email SET (pg_attver=29658984);
ALTER TABLE ONLY public."User" ALTER COLUMN "passwordHash" SET (pg_attver=29658984);
ALTER TABLE ONLY public."User" ALTER COLUMN tier SET (pg_attver=29658984);
ALTER TABLE ONLY public."User" ALTER COLUMN version SET (pg_attver=29658984);
ALTER TABLE ONLY public."User" ALTER COLUMN "createdAt" SET (pg_attver=29658984);

CREATE TABLE public._prisma_migrations (
    id character varying(36) NOT NULL,
    checksum character varying(64) NOT NULL,
    finished_at timestamp with time zone,
    migration_name character varying(255) NOT NULL,
    logs text,
    rolled_back_at timestamp with time zone,
    started_at timestamp with time zone DEFAULT now() NOT NULL,
    applied_steps_count integer DEFAULT 0 NOT NULL
);
ALTER TABLE ONLY public._prisma_migrations ALTER COLUMN id SET (pg_attver=29634984);
ALTER TABLE ONLY public._prisma_migrations ALTER COLUMN checksum SET (pg_attver=29634984);
ALTER TABLE ONLY public._prisma_migrations ALTER COLUMN finished_at SET (pg_attver=29634984);
ALTER TABLE ONLY public._prisma_migrations ALTER COLUMN migration_name SET (pg_attver=29634984);
ALTER TABLE ONLY public._prisma_migrations ALTER COLUMN logs SET (pg_attver=29634984);
ALTER TABLE ONLY public._prisma_migrations ALTER COLUMN rolled_back_at SET (pg_attver=29634984);
ALTER TABLE ONLY public._prisma_migrations ALTER COLUMN started_at SET (pg_attver=29634984);
ALTER TABLE ONLY public._prisma_migrations ALTER COLUMN applied_steps_count SET (pg_attver=29634984);

ALTER TABLE ONLY pgboss.job ATTACH PARTITION pgboss.job_common DEFAULT;

ALTER TABLE ONLY pgboss.queue_stats ATTACH PARTITION pgboss.queue_stats_20261224 FOR VALUES FROM ('2026-12-24 00:00:00+00') TO ('2026-12-25 00:00:00+00');

ALTER TABLE ONLY pgboss.queue_stats ATTACH PARTITION pgboss.queue_stats_20261225 FOR VALUES FROM ('2026-12-25 00:00:00+00') TO ('2026-12-26 00:00:00+00');

INSERT INTO gateway.rate_limits VALUES ('password:Café', 1, 1798151339479);
INSERT INTO gateway.rate_limits VALUES ('password:Café', 1, 1798151341224);

INSERT INTO pgboss.instance VALUES ('3a726f21-9dfd-4b88-a726-a8aa0b0b231a', NULL, 'vm', 31285, '12.40.0', 'v24.21.0', 'orders-jobs', 30, true, false, true, false, false, 3, 1, 1, 0, '[]', '{"cpu": null, "rss": 175284224, "cgroup": 1, "cpuLimit": 2, "heapUsed": 51479752, "heapLimit": 4345298944, "loopDelay": null, "memoryUsed": null, "memoryLimit": 25273532416, "cpuThrottled": null, "loopDelayMax": null, "loopUtilization": null}', '{"max": 3, "adapter": "pg", "backend": "postgres", "migrate": true, "reindex": true, "schedule": false, "supervise": true, "createSchema": true, "useListenNotify": false, "bamIntervalSeconds": 60, "flowIntervalSeconds": 5, "warningRetentionDays": 365, "monitorIntervalSeconds": 5, "queueStatRetentionDays": 7, "reindexIntervalSeconds": 86400, "instanceHeartbeatSeconds": 30, "superviseIntervalSeconds": 5, "queueCacheIntervalSeconds": 60, "cronMonitorIntervalSeconds": 30, "maintenanceIntervalSeconds": 86400, "clockMonitorIntervalSeconds": 600}', 0, NULL, '2026-12-24 22:28:35.367221+00', '2026-12-24 22:28:35.367221+00', NULL);
INSERT INTO pgboss.instance VALUES ('b9bfde89-5a35-4d43-b5a1-20cf29b6ecca', NULL, 'vm', 30894, '12.40.0', 'v24.21.0', 'orders-jobs', 30, true, false, true, false, false, 3, 1, 1, 0, '[]', '{"cpu": null, "rss": 208883712, "cgroup": 1, "cpuLimit": 2, "heapUsed": 52589496, "heapLimit": 4345298944, "loopDelay": null, "memoryUsed": null, "memoryLimit": 25273532416, "cpuThrottled": null, "loopDelayMax": null, "loopUtilization": null}', '{"max": 3, "adapter": "pg", "backend": "postgres", "migrate": true, "reindex": true, "schedule": false, "supervise": true, "createSchema": true, "useListenNotify": false, "bamIntervalSeconds": 60, "flowIntervalSeconds": 5, "warningRetentionDays": 365, "monitorIntervalSeconds": 5, "queueStatRetentionDays": 7, "reindexIntervalSeconds": 86400, "instanceHeartbeatSeconds": 30, "superviseIntervalSeconds": 5, "queueCacheIntervalSeconds": 60, "cronMonitorIntervalSeconds": 30, "maintenanceIntervalSeconds": 86400, "clockMonitorIntervalSeconds": 600}', 0, NULL, '2026-12-24 22:27:58.6474+00', '2026-12-24 22:27:58.6474+00', '2026-12-24 22:28:14.786063+00');
INSERT INTO pgboss.instance VALUES ('6ac4dcbf-fff2-40d3-8286-6af2d636f77d', NULL, 'vm', 31147, '12.40.0', 'v24.21.0', 'orders-jobs', 30, true, false, true, false, false, 3, 1, 1, 0, '[]', '{"cpu": null, "rss": 193818624, "cgroup": 1, "cpuLimit": 2, "heapUsed": 51528520, "heapLimit": 4345298944, "loopDelay": null, "memoryUsed": null, "memoryLimit": 25273532416, "cpuThrottled": null, "loopDelayMax": null, "loopUtilization": null}', '{"max": 3, "adapter": "pg", "backend": "postgres", "migrate": true, "reindex": true, "schedule": false, "supervise": true, "createSchema": true, "useListenNotify": false, "bamIntervalSeconds": 60, "flowIntervalSeconds": 5, "warningRetentionDays": 365, "monitorIntervalSeconds": 5, "queueStatRetentionDays": 7, "reindexIntervalSeconds": 86400, "instanceHeartbeatSeconds": 30, "superviseIntervalSeconds": 5, "queueCacheIntervalSeconds": 60, "cronMonitorIntervalSeconds": 30, "maintenanceIntervalSeconds": 86400, "clockMonitorIntervalSeconds": 600}', 0, NULL, '2026-12-24 22:28:23.215347+00', '2026-12-24 22:28:23.215347+00', '2026-12-24 22:28:24.672999+00');

INSERT INTO pgboss.job_common VALUES ('b526e6e1-b010-4ac0-99c8-b5ee6ba7dc9f', 'player-changes', 0, '{"id": "00000000-0000-4000-8000-000000000003", "context": {"traceparent": "00-f508bf75cb9ece41431a79afa3b7d0af-3674694f4f5f720c-01"}, "identity": null}', 'completed', 0, 0, 1, true, 20, 15, 3600, NULL, NULL, NULL, NULL, '2026-12-24 22:28:11.226909+00', '2026-12-24 22:28:11.226909+00', '2026-12-24 22:28:11.555764+00', '2026-12-24 22:28:11.59445+00', '2027-01-07 22:28:11.226909+00', NULL, 'player-changes-dead', 'standard', '2026-12-24 22:28:11.555764+00', NULL, false, false, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pgboss.job_common VALUES ('4d3248b5-31ac-4420-8ae5-42991c0bd09d', 'deliveries', 0, '{"envelope": {"context": {"traceparent": "00-cb6899c09f13fb04453b63bbee102c58-56317de4de3ccf48-01"}, "payload": {"owner": {"version": 0, "username": "leaving-soon"}, "rarity": 5, "orderId": "2a74e45e-8ed6-4558-8983-c41764350184", "playerId": "d5557229-c354-432b-bd81-91ed3e2be1f5", "taxCents": 48, "priceCents": 600, "productName": "Stubborn candle"}}, "isBroken": false}', 'completed', 0, 0, 1, true, 20, 15, 3600, NULL, NULL, NULL, NULL, '2026-12-24 22:28:11.932747+00', '2026-12-24 22:28:11.932747+00', '2026-12-24 22:28:12.064634+00', '2026-12-24 22:28:12.129687+00', '2027-01-07 22:28:11.932747+00', NULL, 'deliveries-dead', 'standard', '2026-12-24 22:28:12.064634+00', NULL, false, false, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pgboss.job_common VALUES ('ab20c7b5-6bbb-49bf-bfc6-acadc2768f02', 'deliveries', 0, '{"envelope": {"context": {"traceparent": "00-2eeaa5424a4cfd431512294e7955e257-80025031f4e3b956-01"}, "payload": {"owner": {"version": 0, "username": "Café"}, "rarity": 14, "orderId": "5cd57462-8492-4a12-9d96-363aaac5def5", "playerId": "95f7216d-6c89-49a0-8072-9c7cb0394bed", "taxCents": 84, "priceCents": 1050, "productName": "Endless rope"}}, "isBroken": false}', 'completed', 0, 0, 1, true, 20, 15, 3600, NULL, NULL, NULL, NULL, '2026-12-24 22:28:11.596679+00', '2026-12-24 22:28:11.596679+00', '2026-12-24 22:28:12.064634+00', '2026-12-24 22:28:12.129687+00', '2027-01-07 22:28:11.596679+00', NULL, 'deliveries-dead', 'standard', '2026-12-24 22:28:12.064634+00', NULL, false, false, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pgboss.job_common VALUES ('c62701ab-ad1c-440e-b575-ab9dc0138d17', 'deliveries', 0, '{"envelope": {"context": {"traceparent": "00-587547c8bb1d6128a3140ab907e4aa7a-7484848086c6a9a8-01"}, "payload": {"owner": {"version": 0, "username": "AMBER-BADGER"}, "rarity": 5, "orderId": "90547b34-1c34-462a-8fc8-f884a4cfd15e", "playerId": "a1d37cca-b14d-4c52-9f19-fa3d5efd60b0", "taxCents": 48, "priceCents": 600, "productName": "Stubborn candle"}}, "isBroken": false}', 'completed', 0, 0, 1, true, 20, 15, 3600, NULL, NULL, NULL, NULL, '2026-12-24 22:28:12.287018+00', '2026-12-24 22:28:12.287018+00', '2026-12-24 22:28:12.565581+00', '2026-12-24 22:28:12.588177+00', '2027-01-07 22:28:12.287018+00', NULL, 'deliveries-dead', 'standard', '2026-12-24 22:28:12.565581+00', NULL, false, false, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pgboss.job_common VALUES ('bed3c831-3d36-4b54-a636-a96463e2468b', 'deliveries', 0, '{"envelope": {"context": {"traceparent": "00-2c6028f358d1d1ff4f7851f3509e484e-f91c4da4229a2d21-01"}, "payload": {"owner": {"version": 0, "username": "Café"}, "rarity": 18, "orderId": "e0506193-d7da-4118-8d59-780679999eb7", "playerId": "95f7216d-6c89-49a0-8072-9c7cb0394bed", "taxCents": 152, "priceCents": 1900, "productName": "Second wind"}}, "isBroken": false}', 'failed', 0, 0, 1, true, 20, 15, 3600, NULL, NULL, NULL, NULL, '2026-12-24 22:28:13.018229+00', '2026-12-24 22:28:13.018229+00', '2026-12-24 22:28:13.065687+00', '2026-12-24 22:28:13.090125+00', '2027-01-07 22:28:13.018229+00', '{"message": "The leaderboard service is not answering. Try again shortly."}', 'deliveries-dead', 'standard', NULL, NULL, false, false, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pgboss.job_common VALUES ('4e8ffa96-b522-4276-96a4-ad50188cc021', 'deliveries-dead', 0, '{"envelope": {"context": {"traceparent": "00-2c6028f358d1d1ff4f7851f3509e484e-f91c4da4229a2d21-01"}, "payload": {"owner": {"version": 0, "username": "Café"}, "rarity": 18, "orderId": "e0506193-d7da-4118-8d59-780679999eb7", "playerId": "95f7216d-6c89-49a0-8072-9c7cb0394bed", "taxCents": 152, "priceCents": 1900, "productName": "Second wind"}}, "isBroken": false}', 'created', 2, 0, 0, false, NULL, 900, 604800, NULL, NULL, NULL, NULL, '2026-12-24 22:28:13.090125+00', '2026-12-24 22:28:13.090125+00', NULL, NULL, '2027-12-24 22:28:13.090125+00', NULL, NULL, NULL, NULL, NULL, false, false, 0, 'deliveries', 'bed3c831-3d36-4b54-a636-a96463e2468b', '2026-12-24 22:28:13.018229+00', 0, '{"message": "The leaderboard service is not answering. Try again shortly."}', 'bed3c831-3d36-4b54-a636-a96463e2468b', NULL, NULL);
INSERT INTO pgboss.job_common VALUES ('1870b68c-1976-4a8d-ada9-270f8c9e2ffb', 'deliveries', 0, '{"envelope": {"context": {"traceparent": "00-5512f98070f71a543e04a907c90574c7-05f6d841b5d59c49-01"}, "payload": {"owner": {"version": 0, "username": "Café"}, "rarity": 22, "orderId": "d28148d3-a05a-4d1d-b335-9162d1f1827f", "playerId": "95f7216d-6c89-49a0-8072-9c7cb0394bed", "taxCents": 184, "priceCents": 2300, "productName": "Polite key"}}, "isBroken": false}', 'retry', 12, 0, 1, true, 20, 15, 3600, NULL, NULL, NULL, NULL, '2026-12-24 22:28:26.511567+00', '2026-12-24 22:28:24.122276+00', '2026-12-24 22:28:24.577168+00', NULL, '2027-01-07 22:28:26.511567+00', '{"message": "The leaderboard service is not answering. Try again shortly."}', 'deliveries-dead', 'standard', NULL, NULL, false, false, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pgboss.job_common VALUES ('8524c252-c91a-44af-8132-e98dbe13825c', 'deliveries', 0, '{"envelope": {"context": {"traceparent": "00-b1ce13b01627d8bfb90a5c70918ccf0c-453623f2901be7c6-01"}, "payload": {"owner": {"version": 0, "username": "Café"}, "rarity": 26, "orderId": "cdddae71-244d-4027-8347-2b12be2897c9", "playerId": "95f7216d-6c89-49a0-8072-9c7cb0394bed", "taxCents": 220, "priceCents": 2750, "productName": "Willow bow"}}, "isBroken": false}', 'created', 12, 0, 1, true, 20, 15, 3600, NULL, NULL, NULL, NULL, '2026-12-24 22:28:36.284685+00', '2026-12-24 22:28:36.284685+00', NULL, NULL, '2027-01-07 22:28:36.284685+00', NULL, 'deliveries-dead', 'standard', NULL, NULL, false, false, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pgboss.job_common VALUES ('54d59c00-166c-4414-adf0-9e64d04406ba', 'deliveries', 0, '{"envelope": {"payload": {"owner": {"version": 0, "username": "Café"}, "rarity": 30, "orderId": "ba6cc78c-05d6-4333-af32-becf93eed7dd", "playerId": "95f7216d-6c89-49a0-8072-9c7cb0394bed", "taxCents": 256, "priceCents": 3200, "productName": "Turtle shield"}}, "isBroken": true}', 'created', 12, 0, 1, true, 20, 15, 3600, NULL, NULL, NULL, NULL, '2026-12-24 22:28:36.721299+00', '2026-12-24 22:28:36.721299+00', NULL, NULL, '2027-01-07 22:28:36.721299+00', NULL, 'deliveries-dead', 'standard', NULL, NULL, false, false, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pgboss.job_common VALUES ('ebfd0119-6fa5-4eff-9edd-074437ed53a0', 'deliveries', 0, '{"envelope": {"context": {"traceparent": "00-e153b139ed4a909421e03ec78ca13a09-84c958e29743d0a7-01"}, "payload": {"owner": {"version": 0, "username": "​‌‍"}, "rarity": 8, "orderId": "d42fd0c0-b0d9-498b-be65-08aff46bf48b", "playerId": "18350b80-0be9-442e-8dff-150186f89b1f", "taxCents": 72, "priceCents": 900, "productName": "Quiet socks"}}, "isBroken": false}', 'created', 12, 0, 1, true, 20, 15, 3600, NULL, NULL, NULL, NULL, '2026-12-24 22:28:37.111428+00', '2026-12-24 22:28:37.111428+00', NULL, NULL, '2027-01-07 22:28:37.111428+00', NULL, 'deliveries-dead', 'standard', NULL, NULL, false, false, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pgboss.job_common VALUES ('c8b18b79-1748-4fab-8385-23f8c6a36a36', 'player-changes', 0, '{"id": "a1d37cca-b14d-4c52-9f19-fa3d5efd60b0", "context": {"traceparent": "00-87b72ca628b96645951bf81c1a597085-654f763610b71e64-01"}, "identity": {"version": 1, "username": "Amber-Badger"}}', 'created', 12, 0, 1, true, 20, 15, 3600, NULL, NULL, NULL, NULL, '2026-12-24 22:28:37.147066+00', '2026-12-24 22:28:37.147066+00', NULL, NULL, '2027-01-07 22:28:37.147066+00', NULL, 'player-changes-dead', 'standard', NULL, NULL, false, false, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pgboss.job_common VALUES ('1373d483-ae78-45e8-a02c-1655dccbe450', 'player-changes', 0, '{"id": "d5557229-c354-432b-bd81-91ed3e2be1f5", "context": {"traceparent": "00-b42ecf0ba8a1c0f3bd6629c045db8ffa-8303d8f863056b7d-01"}, "identity": null}', 'created', 12, 0, 1, true, 20, 15, 3600, NULL, NULL, NULL, NULL, '2026-12-24 22:28:37.186748+00', '2026-12-24 22:28:37.186748+00', NULL, NULL, '2027-01-07 22:28:37.186748+00', NULL, 'player-changes-dead', 'standard', NULL, NULL, false, false, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);

INSERT INTO pgboss.queue VALUES ('deliveries', 'standard', 2, 0, false, NULL, 900, 1209600, 3600, 'deliveries-dead', false, 'job_common', 0, 0, 0, 0, 0, 0, 1, 4, 0, '2026-12-24 22:28:03.704593+00', 0, 0, 0, NULL, NULL, NULL, NULL, NULL, '{0,0,0}', NULL, false, NULL, NULL, '2026-12-24 22:28:13.702236+00', '2026-12-24 22:28:13.704593+00', '2026-12-24 22:28:03.599038+00', '2026-12-24 22:27:58.709356+00', '2026-12-24 22:27:58.709356+00');
INSERT INTO pgboss.queue VALUES ('deliveries-dead', 'standard', 2, 0, false, NULL, 900, 31536000, 604800, NULL, false, 'job_common', 0, 0, 1, 1, 0, 0, 0, 1, 0, '2026-12-24 22:28:03.704593+00', 0, 0, 0, NULL, NULL, NULL, NULL, NULL, '{1,0,0}', NULL, false, NULL, NULL, '2026-12-24 22:28:13.702236+00', '2026-12-24 22:28:13.704593+00', '2026-12-24 22:28:03.599038+00', '2026-12-24 22:27:58.690778+00', '2026-12-24 22:27:58.690778+00');
INSERT INTO pgboss.queue VALUES ('player-changes', 'standard', 2, 0, false, NULL, 900, 1209600, 3600, 'player-changes-dead', false, 'job_common', 0, 0, 0, 0, 0, 0, 0, 1, 0, '2026-12-24 22:28:03.704593+00', 0, 0, 0, NULL, NULL, NULL, NULL, NULL, '{0,0,0}', NULL, false, NULL, NULL, '2026-12-24 22:28:13.702236+00', '2026-12-24 22:28:13.704593+00', '2026-12-24 22:28:03.599038+00', '2026-12-24 22:27:58.726076+00', '2026-12-24 22:27:58.726076+00');
INSERT INTO pgboss.queue VALUES ('player-changes-dead', 'standard', 2, 0, false, NULL, 900, 31536000, 604800, NULL, false, 'job_common', 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 22:28:03.704593+00', 0, 0, 0, NULL, NULL, NULL, NULL, NULL, '{0,0,0}', NULL, false, NULL, NULL, '2026-12-24 22:28:13.702236+00', '2026-12-24 22:28:13.704593+00', '2026-12-24 22:28:03.599038+00', '2026-12-24 22:27:58.720968+00', '2026-12-24 22:27:58.720968+00');

INSERT INTO pgboss.version VALUES (48, NULL, '2026-12-24 22:27:58.600484+00', '2026-12-24 22:28:35.277424+00', '2026-12-24 22:28:03.680592+00', NULL);

INSERT INTO public."Order" VALUES ('5cd57462-8492-4a12-9d96-363aaac5def5', '95f7216d-6c89-49a0-8072-9c7cb0394bed', 'delivered', 5, 'Endless rope', 'WELCOME', 1050, 84, 1134, 'delivered', 'Endless rope                $10.50
Tax                          $0.84
Total                       $11.34', '2026-12-24 22:28:11.6+00', '2026-12-24 22:28:12.127+00');
INSERT INTO public."Order" VALUES ('90547b34-1c34-462a-8fc8-f884a4cfd15e', 'a1d37cca-b14d-4c52-9f19-fa3d5efd60b0', 'delivered', 2, 'Stubborn candle', NULL, 600, 48, 648, 'delivered', 'Stubborn candle              $6.00
Tax                          $0.48
Total                        $6.48', '2026-12-24 22:28:12.288+00', '2026-12-24 22:28:12.585+00');
INSERT INTO public."Order" VALUES ('e0506193-d7da-4118-8d59-780679999eb7', '95f7216d-6c89-49a0-8072-9c7cb0394bed', 'dead', 6, 'Second wind', NULL, 1900, 152, 2052, 'failed', NULL, '2026-12-24 22:28:13.02+00', NULL);
INSERT INTO public."Order" VALUES ('d28148d3-a05a-4d1d-b335-9162d1f1827f', '95f7216d-6c89-49a0-8072-9c7cb0394bed', 'retried', 7, 'Polite key', NULL, 2300, 184, 2484, 'pending', NULL, '2026-12-24 22:28:24.134+00', NULL);
INSERT INTO public."Order" VALUES ('cdddae71-244d-4027-8347-2b12be2897c9', '95f7216d-6c89-49a0-8072-9c7cb0394bed', 'waiting', 8, 'Willow bow', NULL, 2750, 220, 2970, 'pending', NULL, '2026-12-24 22:28:36.301+00', NULL);
INSERT INTO public."Order" VALUES ('ba6cc78c-05d6-4333-af32-becf93eed7dd', '95f7216d-6c89-49a0-8072-9c7cb0394bed', 'without-context', 9, 'Turtle shield', NULL, 3200, 256, 3456, 'pending', NULL, '2026-12-24 22:28:36.724+00', NULL);
INSERT INTO public."Order" VALUES ('d42fd0c0-b0d9-498b-be65-08aff46bf48b', '18350b80-0be9-442e-8dff-150186f89b1f', 'waiting', 3, 'Quiet socks', NULL, 900, 72, 972, 'pending', NULL, '2026-12-24 22:28:37.112+00', NULL);

INSERT INTO public."Product" VALUES (1, 'Walking stick', 'Every long journey starts with one.', '🪵', 2, 250, '{tool}');
INSERT INTO public."Product" VALUES (2, 'Stubborn candle', 'Stays lit in wind, rain and arguments.', '🕯️', 5, 600, '{light}');
INSERT INTO public."Product" VALUES (3, 'Quiet socks', 'Floorboards keep your secrets.', '🧦', 8, 900, '{armour}');
INSERT INTO public."Product" VALUES (4, 'Glow cap', 'A reading lamp that needs watering.', '🍄', 11, 1200, '{light}');
INSERT INTO public."Product" VALUES (5, 'Endless rope', 'Nobody has found the other end.', '🪢', 14, 1550, '{tool}');
INSERT INTO public."Product" VALUES (6, 'Second wind', 'Tastes of mint and poor decisions.', '🧪', 18, 1900, '{potion}');
INSERT INTO public."Product" VALUES (7, 'Polite key', 'Opens any door that it is introduced to.', '🗝️', 22, 2300, '{tool}');
INSERT INTO public."Product" VALUES (8, 'Willow bow', 'Bends a long way before it complains.', '🏹', 26, 2750, '{weapon}');
INSERT INTO public."Product" VALUES (9, 'Turtle shield', 'Slow to lift and slower to break.', '🛡️', 30, 3200, '{armour}');
INSERT INTO public."Product" VALUES (10, 'Homesick compass', 'Points to wherever you last slept well.', '🧭', 34, 3650, '{tool}');
INSERT INTO public."Product" VALUES (11, 'Courier quill', 'Delivers each letter exactly once.', '🪶', 38, 4100, '{charm}');
INSERT INTO public."Product" VALUES (12, 'League boots', 'Take small steps indoors.', '🥾', 42, 4600, '{armour}');
INSERT INTO public."Product" VALUES (13, 'Tracing lantern', 'Shows every step that led you here.', '🏮', 47, 5200, '{light}');
INSERT INTO public."Product" VALUES (14, 'Frost axe', 'Also keeps the milk fresh.', '🪓', 52, 5800, '{weapon}');
INSERT INTO public."Product" VALUES (15, 'Storm fiddle', 'Practise outside, and bring a coat.', '🎻', 57, 6400, '{charm}');
INSERT INTO public."Product" VALUES (16, 'Spare hour', 'Turn it over just before the deadline.', '⏳', 62, 7100, '{potion}');
INSERT INTO public."Product" VALUES (17, 'Moonlit dagger', 'Sharpest on the fourteenth night.', '🗡️', 67, 7800, '{weapon}');
INSERT INTO public."Product" VALUES (18, 'Watchful bead', 'Wakes you only when it matters.', '🧿', 72, 8600, '{charm}');
INSERT INTO public."Product" VALUES (19, 'Ember wand', 'Hold it by the cooler end.', '🪄', 77, 9400, '{weapon}');
INSERT INTO public."Product" VALUES (20, 'Hindsight orb', 'Explains any disaster, shortly afterwards.', '🔮', 82, 10500, '{charm}');
INSERT INTO public."Product" VALUES (21, 'Heart of the glacier', 'Ten thousand winters, pocket-sized.', '💎', 87, 12000, '{treasure}');
INSERT INTO public."Product" VALUES (22, 'Pocket dragon', 'House-trained, for a stone house.', '🐉', 92, 14500, '{treasure}');
INSERT INTO public."Product" VALUES (23, 'Crown of tides', 'The sea takes suggestions from its wearer.', '👑', 96, 17500, '{treasure}');
INSERT INTO public."Product" VALUES (24, 'Fallen star', 'One wish left, and it is saving it.', '🌟', 100, 25000, '{treasure}');

INSERT INTO public."User" VALUES ('00000000-0000-4000-8000-000000000001', 'amber-badger', NULL, NULL, 'free', 0, '2026-12-24 22:27:59.01+00');
INSERT INTO public."User" VALUES ('00000000-0000-4000-8000-000000000004', 'dusky-falcon', NULL, NULL, 'free', 0, '2026-12-24 22:27:59.01+00');
INSERT INTO public."User" VALUES ('00000000-0000-4000-8000-000000000005', 'eager-gecko', NULL, NULL, 'free', 0, '2026-12-24 22:27:59.01+00');
INSERT INTO public."User" VALUES ('00000000-0000-4000-8000-000000000006', 'frosty-heron', NULL, NULL, 'free', 0, '2026-12-24 22:27:59.01+00');
INSERT INTO public."User" VALUES ('00000000-0000-4000-8000-000000000007', 'gentle-ibex', NULL, NULL, 'free', 0, '2026-12-24 22:27:59.01+00');
INSERT INTO public."User" VALUES ('00000000-0000-4000-8000-000000000008', 'hasty-jackal', NULL, NULL, 'free', 0, '2026-12-24 22:27:59.01+00');
INSERT INTO public."User" VALUES ('95f7216d-6c89-49a0-8072-9c7cb0394bed', 'Café', 'buyer@example.com', 'scrypt$16384$8$5$D7Qs7CIhPFDFhR7sdWT6PQ==$b0IrfwyCVrC2d1ZZe8FgLws4WYjcCN0Iod/5XiAFsrE=', 'pro', 0, '2026-12-24 22:27:59.457+00');
INSERT INTO public."User" VALUES ('a8f0371c-6a29-4129-a36b-b2730df152c3', 'Café', NULL, 'scrypt$16384$8$5$Sdhp6BVRV2f7SfYol4MvJw==$SgC14OKcurGM7fLRnhi8Ej5xKVaLWkn8cwKSnwyC0sU=', 'free', 0, '2026-12-24 22:28:01.211+00');
INSERT INTO public."User" VALUES ('c5e5d9b4-b342-4405-9bba-5d55a50fd948', 'amber​-badger', NULL, NULL, 'free', 0, '2026-12-24 22:28:03.418+00');
INSERT INTO public."User" VALUES ('18350b80-0be9-442e-8dff-150186f89b1f', '​‌‍', NULL, NULL, 'free', 0, '2026-12-24 22:28:04.446+00');
INSERT INTO public."User" VALUES ('bb6af64a-d2b5-4ffd-a218-a7036e58a307', 'open-door', 'open@example.com', NULL, 'free', 0, '2026-12-24 22:28:05.516+00');
INSERT INTO public."User" VALUES ('00000000-0000-4000-8000-000000000002', 'brave-crane', NULL, 'scrypt$16384$8$5$69K3JdukRqa1LK5aPNwnHQ==$vxlfo8ixl7b2yZuvlb6qdkD3KxadNDe8qZFAVKpGLY8=', 'free', 1, '2026-12-24 22:27:59.01+00');
INSERT INTO public."User" VALUES ('a1d37cca-b14d-4c52-9f19-fa3d5efd60b0', 'Amber-Badger', NULL, NULL, 'free', 1, '2026-12-24 22:28:02.442+00');

INSERT INTO public._prisma_migrations VALUES ('a9dc4465-90bb-4407-82d1-dff75ebcecef', '80c1a68d91585bc9f88abdb9a77d2edb07e2d06f40960cc38bbb78ccfcc9cd29', '2026-12-24 22:27:58.746948+00', '20261221000000_marketplace', NULL, NULL, '2026-12-24 22:27:58.746948+00', 1);

ALTER TABLE ONLY gateway.rate_limits
    ADD CONSTRAINT rate_limits_pkey PRIMARY KEY (key);

ALTER TABLE ONLY pgboss.bam
    ADD CONSTRAINT bam_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pgboss.instance
    ADD CONSTRAINT instance_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pgboss.job
    ADD CONSTRAINT job_pkey PRIMARY KEY (name, id);

ALTER TABLE ONLY pgboss.job_common
    ADD CONSTRAINT job_common_pkey PRIMARY KEY (name, id);

ALTER TABLE ONLY pgboss.job_dependency
    ADD CONSTRAINT job_dependency_pkey PRIMARY KEY (child_name, child_id, parent_name, parent_id);

ALTER TABLE ONLY pgboss.queue
    ADD CONSTRAINT queue_pkey PRIMARY KEY (name);

ALTER TABLE ONLY pgboss.queue_stats
    ADD CONSTRAINT queue_stats_pkey PRIMARY KEY (id, captured_on);

ALTER TABLE ONLY pgboss.queue_stats_20261224
    ADD CONSTRAINT queue_stats_20261224_pkey PRIMARY KEY (id, captured_on);

ALTER TABLE ONLY pgboss.queue_stats_20261225
    ADD CONSTRAINT queue_stats_20261225_pkey PRIMARY KEY (id, captured_on);

ALTER TABLE ONLY pgboss.schedule
    ADD CONSTRAINT schedule_pkey PRIMARY KEY (name, key);

ALTER TABLE ONLY pgboss.subscription
    ADD CONSTRAINT subscription_pkey PRIMARY KEY (event, name);

ALTER TABLE ONLY pgboss.version
    ADD CONSTRAINT version_pkey PRIMARY KEY (version);

ALTER TABLE ONLY pgboss.warning
    ADD CONSTRAINT warning_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public."Order"
    ADD CONSTRAINT "Order_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."Product"
    ADD CONSTRAINT "Product_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public."User"
    ADD CONSTRAINT "User_pkey" PRIMARY KEY (id);

ALTER TABLE ONLY public._prisma_migrations
    ADD CONSTRAINT _prisma_migrations_pkey PRIMARY KEY (id);

CREATE UNIQUE INDEX job_common_i1 ON pgboss.job_common USING btree (name, COALESCE(singleton_key, ''::text)) WHERE ((state = 'created'::pgboss.job_state) AND (policy = 'short'::text));

CREATE INDEX job_common_i10 ON pgboss.job_common USING btree (name, singleton_key, state DESC, created_on, id) INCLUDE (start_after) WHERE ((state < 'active'::pgboss.job_state) AND (NOT blocked) AND (policy = 'key_strict_fifo'::text));

CREATE INDEX job_common_i11 ON pgboss.job_common USING btree (name, priority DESC, created_on, start_after) WHERE ((state < 'active'::pgboss.job_state) AND (NOT blocked));

CREATE INDEX job_common_i12 ON pgboss.job_common USING btree (source_root_id) WHERE (source_root_id IS NOT NULL);

CREATE UNIQUE INDEX job_common_i13 ON pgboss.job_common USING btree (name, singleton_key) WHERE ((state = 'created'::pgboss.job_state) AND upsert_by_key);

CREATE INDEX job_common_i14 ON pgboss.job_common USING btree (name, state, blocked, start_after) WHERE (state = ANY (ARRAY['created'::pgboss.job_state, 'retry'::pgboss.job_state, 'active'::pgboss.job_state, 'failed'::pgboss.job_state]));

CREATE INDEX job_common_i15 ON pgboss.job_common USING btree (name, created_on);

CREATE INDEX job_common_i16 ON pgboss.job_common USING btree (name, completed_on) WHERE (completed_on IS NOT NULL);

CREATE INDEX job_common_i17 ON pgboss.job_common USING btree (name, singleton_key, created_on) WHERE ((state < 'active'::pgboss.job_state) AND (singleton_key IS NOT NULL));

CREATE UNIQUE INDEX job_common_i2 ON pgboss.job_common USING btree (name, COALESCE(singleton_key, ''::text)) WHERE ((state = 'active'::pgboss.job_state) AND (policy = 'singleton'::text));

CREATE UNIQUE INDEX job_common_i3 ON pgboss.job_common USING btree (name, state, COALESCE(singleton_key, ''::text)) WHERE ((state <= 'active'::pgboss.job_state) AND (policy = 'stately'::text));

CREATE UNIQUE INDEX job_common_i4 ON pgboss.job_common USING btree (name, singleton_on, COALESCE(singleton_key, ''::text)) WHERE ((state <> 'cancelled'::pgboss.job_state) AND (singleton_on IS NOT NULL));

CREATE UNIQUE INDEX job_common_i6 ON pgboss.job_common USING btree (name, COALESCE(singleton_key, ''::text)) WHERE ((state <= 'active'::pgboss.job_state) AND (policy = 'exclusive'::text));

CREATE INDEX job_common_i7 ON pgboss.job_common USING btree (name, group_id) WHERE ((state = 'active'::pgboss.job_state) AND (group_id IS NOT NULL));

CREATE UNIQUE INDEX job_common_i8 ON pgboss.job_common USING btree (name, singleton_key) WHERE ((state = ANY (ARRAY['active'::pgboss.job_state, 'retry'::pgboss.job_state, 'failed'::pgboss.job_state])) AND (policy = 'key_strict_fifo'::text));

CREATE INDEX job_common_i9 ON pgboss.job_common USING btree (name, id) WHERE (blocking AND (state = 'completed'::pgboss.job_state));

CREATE INDEX job_dep_parent_idx ON pgboss.job_dependency USING btree (parent_name, parent_id);

CREATE INDEX queue_stats_i1 ON ONLY pgboss.queue_stats USING btree (name, captured_on DESC) INCLUDE (deferred_count, queued_count, ready_count, active_count, failed_count, total_count);

CREATE INDEX queue_stats_20261224_name_captured_on_deferred_count_queued_idx ON pgboss.queue_stats_20261224 USING btree (name, captured_on DESC) INCLUDE (deferred_count, queued_count, ready_count, active_count, failed_count, total_count);

CREATE INDEX queue_stats_20261225_name_captured_on_deferred_count_queued_idx ON pgboss.queue_stats_20261225 USING btree (name, captured_on DESC) INCLUDE (deferred_count, queued_count, ready_count, active_count, failed_count, total_count);

CREATE INDEX warning_i1 ON pgboss.warning USING btree (created_on DESC);

CREATE INDEX "Order_userId_createdAt_idx" ON public."Order" USING btree ("userId", "createdAt");

CREATE UNIQUE INDEX "Order_userId_idempotencyKey_key" ON public."Order" USING btree ("userId", "idempotencyKey");

CREATE UNIQUE INDEX "User_username_key" ON public."User" USING btree (username);

ALTER INDEX pgboss.job_pkey ATTACH PARTITION pgboss.job_common_pkey;

ALTER INDEX pgboss.queue_stats_i1 ATTACH PARTITION pgboss.queue_stats_20261224_name_captured_on_deferred_count_queued_idx;

ALTER INDEX pgboss.queue_stats_pkey ATTACH PARTITION pgboss.queue_stats_20261224_pkey;

ALTER INDEX pgboss.queue_stats_i1 ATTACH PARTITION pgboss.queue_stats_20261225_name_captured_on_deferred_count_queued_idx;

ALTER INDEX pgboss.queue_stats_pkey ATTACH PARTITION pgboss.queue_stats_20261225_pkey;

ALTER TABLE ONLY pgboss.job_common
    ADD CONSTRAINT dlq_fkey FOREIGN KEY (dead_letter) REFERENCES pgboss.queue(name) ON DELETE RESTRICT DEFERRABLE INITIALLY DEFERRED;

ALTER TABLE ONLY pgboss.job_common
    ADD CONSTRAINT q_fkey FOREIGN KEY (name) REFERENCES pgboss.queue(name) ON DELETE RESTRICT DEFERRABLE INITIALLY DEFERRED;

ALTER TABLE ONLY pgboss.queue
    ADD CONSTRAINT queue_dead_letter_fkey FOREIGN KEY (dead_letter) REFERENCES pgboss.queue(name);

ALTER TABLE ONLY pgboss.schedule
    ADD CONSTRAINT schedule_name_fkey FOREIGN KEY (name) REFERENCES pgboss.queue(name) ON DELETE CASCADE;

ALTER TABLE ONLY pgboss.subscription
    ADD CONSTRAINT subscription_name_fkey FOREIGN KEY (name) REFERENCES pgboss.queue(name) ON DELETE CASCADE;

ALTER TABLE ONLY public."Order"
    ADD CONSTRAINT "Order_productId_fkey" FOREIGN KEY ("productId") REFERENCES public."Product"(id) ON UPDATE CASCADE ON DELETE RESTRICT;

ALTER TABLE ONLY public."Order"
    ADD CONSTRAINT "Order_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."User"(id) ON UPDATE CASCADE ON DELETE CASCADE;

