/* The store's tables, as a list of migrations. A released migration never changes: add the next. */
#include "server/store/db.h"
#include "server/store/jobs.h"

static const char *const format_1[] = {
    /* Times are microseconds since 1970. `attempt` counts claims and fences writes; `crashes`
     * counts the claims whose process was never heard from again. */
    "CREATE TABLE qseam_jobs ("
    "id TEXT PRIMARY KEY, tenant TEXT NOT NULL, kind TEXT NOT NULL, status TEXT NOT NULL, "
    "created_at BIGINT NOT NULL, started_at BIGINT, finished_at BIGINT, "
    "stage TEXT NOT NULL DEFAULT 'queued', permille BIGINT NOT NULL DEFAULT 0, "
    "attempt BIGINT NOT NULL DEFAULT 0, crashes BIGINT NOT NULL DEFAULT 0, "
    "owner TEXT, lease_until BIGINT, "
    "request_bytes BIGINT NOT NULL, result_bytes BIGINT NOT NULL DEFAULT 0, "
    "idempotency_key TEXT, digest TEXT, error_status BIGINT, error {BLOB|BYTEA}, "
    "UNIQUE (tenant, idempotency_key))",
    "CREATE INDEX qseam_jobs_by_tenant ON qseam_jobs (tenant, created_at, id)",
    "CREATE INDEX qseam_jobs_by_status ON qseam_jobs (status, tenant, created_at, id, crashes)",
    "CREATE INDEX qseam_jobs_by_end ON qseam_jobs (finished_at)",

    /* Requests (attempt 0) and results, cut into parts so that no statement is long and no result
     * too large. They are written before the job's row is locked, hence the deferred key. */
    "CREATE TABLE qseam_parts ("
    "job TEXT NOT NULL REFERENCES qseam_jobs ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED, "
    "attempt BIGINT NOT NULL, part BIGINT NOT NULL, bytes {BLOB|BYTEA} NOT NULL, "
    "PRIMARY KEY (job, attempt, part))",
    /* Compressing would cost PostgreSQL several times what writing does. */
    "{|ALTER TABLE qseam_parts ALTER bytes SET STORAGE EXTERNAL}",

    /* One row, written to learn whether the store takes writes. */
    "CREATE TABLE qseam_probe (written_at BIGINT NOT NULL)",
    "INSERT INTO qseam_probe VALUES (0)",

    "{|CREATE FUNCTION qseam_notify() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
    "IF TG_OP = 'DELETE' THEN PERFORM pg_notify('qseam', OLD.id || ' deleted'); "
    "ELSIF TG_OP = 'INSERT' OR "
    "(OLD.status, OLD.stage, OLD.permille) <> (NEW.status, NEW.stage, NEW.permille) "
    "THEN PERFORM pg_notify('qseam', NEW.id || ' ' || NEW.status); "
    "END IF; RETURN NULL; END $$}",
    "{|CREATE TRIGGER qseam_notify AFTER INSERT OR UPDATE OR DELETE ON qseam_jobs "
    "FOR EACH ROW EXECUTE FUNCTION qseam_notify()}",
    NULL,
};

static const char *const *const migrations[QS_STORE_FORMAT] = {format_1};

static int64_t stored_format(qs_db *db)
{
    if (!qs_db_number(db,
                      "SELECT count(*) FROM {sqlite_master WHERE name = 'qseam_migrations'|"
                      "pg_class WHERE relname = 'qseam_migrations' AND pg_table_is_visible(oid)}",
                      NULL))
        return 0;
    return qs_db_number(db, "SELECT max(format) FROM qseam_migrations", NULL);
}

/* Replicas that start together take turns, and the later ones find nothing left to do. */
static int64_t apply_migrations(qs_db *db)
{
    qs_db_begin(db);
    qs_db_run(db, "{|SELECT pg_advisory_xact_lock(hashtext('qseam migration'))}", NULL);
    qs_db_run(db,
              "CREATE TABLE IF NOT EXISTS qseam_migrations "
              "(format BIGINT PRIMARY KEY, applied_at BIGINT NOT NULL)",
              NULL);
    int64_t format = stored_format(db);
    for (; format >= 0 && format < QS_STORE_FORMAT; format++) {
        for (const char *const *sql = migrations[format]; *sql; sql++) qs_db_run(db, *sql, NULL);
        qs_db_run(db, "INSERT INTO qseam_migrations VALUES ($1, " QS_NOW ")",
                  QS_VALUES(qs_number(format + 1)));
    }
    qs_db_run(db, "COMMIT", NULL);
    db->in_transaction = false;
    return format;
}

void qs_db_migrate(qs_db *db)
{
    int64_t format = stored_format(db);
    if (format < QS_STORE_FORMAT) format = apply_migrations(db);
    db->refused = format > QS_STORE_FORMAT;
    if (db->refused)
        qs_db_fail(db,
                   "the store has format %lld, written by a newer qseam; this release reads up to "
                   "format %d. Upgrade qseam, or name another store with --store",
                   (long long)format, QS_STORE_FORMAT);
}
