BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0010');
CREATE TABLE class_number_lists (
	class_number INTEGER NOT NULL, 
	fundamental TEXT NOT NULL, 
	others TEXT NOT NULL, 
	CONSTRAINT pk_class_number_lists PRIMARY KEY (class_number)
);
CREATE TABLE class_polynomials (
	"key" TEXT NOT NULL, 
	invariant TEXT NOT NULL, 
	discriminant BLOB NOT NULL, 
	proof TEXT NOT NULL, 
	algorithm_version INTEGER NOT NULL, 
	method TEXT NOT NULL, 
	software_version TEXT NOT NULL, 
	computed_at DATETIME NOT NULL, 
	seconds DOUBLE NOT NULL, 
	requested_by TEXT, 
	coefficients TEXT NOT NULL, 
	CONSTRAINT pk_class_polynomials PRIMARY KEY ("key", invariant)
);
INSERT INTO "class_polynomials" VALUES('0999999199999976','j',-23,'unconditional',1,'flint','1.3.0','2026-12-24 17:26:27.685404',0.033654,NULL,'1,3491750,-5151296875,12771880859375');
INSERT INTO "class_polynomials" VALUES('0999999199999976','weber',-23,'unconditional',1,'pari','1.3.0','2026-12-24 17:26:28.391016',0.094064,NULL,'1,-1,0,1');
INSERT INTO "class_polynomials" VALUES('0999999199999891','j',-108,'unconditional',1,'flint','1.3.0','2026-12-24 17:26:29.112227',0.033766,NULL,'1,-151013228706000,224179462188000000,-1879994705688000000000');
CREATE TABLE classes (
	discriminant_key TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	primitive_position INTEGER, 
	label TEXT NOT NULL, 
	a BIGINT NOT NULL, 
	b BIGINT NOT NULL, 
	c BIGINT NOT NULL, 
	content BIGINT NOT NULL, 
	well_type TEXT, 
	well_edges TEXT, 
	river TEXT, 
	river_length BIGINT, 
	lakes TEXT, 
	CONSTRAINT pk_classes PRIMARY KEY (discriminant_key, position), 
	CONSTRAINT fk_classes_discriminant_key FOREIGN KEY(discriminant_key) REFERENCES discriminants ("key") ON DELETE CASCADE
);
CREATE TABLE discriminants (
	"key" TEXT NOT NULL, 
	discriminant BLOB NOT NULL, 
	kind TEXT NOT NULL, 
	fundamental BOOLEAN NOT NULL, 
	fundamental_discriminant BLOB, 
	conductor BLOB, 
	class_number BLOB NOT NULL, 
	all_class_number BLOB, 
	wide_class_number BLOB NOT NULL, 
	hurwitz TEXT, 
	invariants TEXT, 
	generators TEXT, 
	wide_invariants TEXT, 
	classes_listed BOOLEAN NOT NULL, 
	proof TEXT NOT NULL, 
	algorithm_version INTEGER NOT NULL, 
	method TEXT NOT NULL, 
	software_version TEXT NOT NULL, 
	computed_at DATETIME NOT NULL, 
	seconds DOUBLE NOT NULL, 
	requested_by TEXT, 
	CONSTRAINT pk_discriminants PRIMARY KEY ("key")
);
INSERT INTO "discriminants" VALUES('0999999199999976',-23,'definite',1,-23,1,3,3,3,'3','3','[2,1,3]','3',0,'unconditional',1,'count','1.3.0','2026-12-24 17:26:26.464191',0.000627,NULL);
CREATE TABLE group_tallies (
	class_number BLOB NOT NULL, 
	invariants TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	fundamental BOOLEAN NOT NULL, 
	algorithm_version INTEGER NOT NULL, 
	row_count INTEGER NOT NULL, 
	CONSTRAINT pk_group_tallies PRIMARY KEY (class_number, invariants, kind, fundamental, algorithm_version)
)
 WITHOUT ROWID

;
INSERT INTO "group_tallies" VALUES(3,'3','definite',1,1,1);
CREATE TABLE group_tally_changes (
	class_number BLOB NOT NULL, 
	invariants TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	fundamental BOOLEAN NOT NULL, 
	algorithm_version INTEGER NOT NULL, 
	row_count INTEGER NOT NULL
);
CREATE TABLE job_askers (
	job INTEGER NOT NULL, 
	asker TEXT NOT NULL, 
	withdrawn BOOLEAN NOT NULL, 
	CONSTRAINT pk_job_askers PRIMARY KEY (job, asker), 
	CONSTRAINT fk_job_askers_job FOREIGN KEY(job) REFERENCES jobs (number) ON DELETE CASCADE
);
CREATE TABLE job_data (
	job INTEGER NOT NULL, 
	arguments BLOB, 
	result BLOB, 
	CONSTRAINT pk_job_data PRIMARY KEY (job), 
	CONSTRAINT fk_job_data_job FOREIGN KEY(job) REFERENCES jobs (number) ON DELETE CASCADE
);
CREATE TABLE job_durations (
	task TEXT NOT NULL, 
	outcome TEXT NOT NULL, 
	bucket INTEGER NOT NULL, 
	runs BIGINT NOT NULL, 
	seconds DOUBLE NOT NULL, 
	CONSTRAINT pk_job_durations PRIMARY KEY (task, outcome, bucket)
);
CREATE TABLE job_pieces (
	job INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	piece BLOB NOT NULL, 
	CONSTRAINT pk_job_pieces PRIMARY KEY (job, position), 
	CONSTRAINT fk_job_pieces_job FOREIGN KEY(job) REFERENCES jobs (number) ON DELETE CASCADE
);
CREATE TABLE jobs (
	number INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	id TEXT NOT NULL, 
	"key" TEXT, 
	parent INTEGER, 
	task TEXT NOT NULL, 
	state TEXT NOT NULL, 
	priority INTEGER, 
	slow BOOLEAN NOT NULL, 
	attempts INTEGER NOT NULL, 
	claim TEXT, 
	lease_until DOUBLE, 
	progress DOUBLE NOT NULL, 
	error TEXT, 
	requested_by TEXT, 
	created_at DOUBLE NOT NULL, 
	started_at DOUBLE, 
	finished_at DOUBLE, result_bytes BIGINT, owner TEXT DEFAULT 'command' NOT NULL, keep_seconds INTEGER, lane TEXT, sent_to TEXT, sent_at DOUBLE, request_id TEXT, release INTEGER, 
	CONSTRAINT uq_jobs_id UNIQUE (id), 
	CONSTRAINT uq_jobs_key UNIQUE ("key"), 
	CONSTRAINT fk_jobs_parent FOREIGN KEY(parent) REFERENCES jobs (number) ON DELETE CASCADE
);
CREATE TABLE relation_tables (
	"key" TEXT NOT NULL, 
	body TEXT NOT NULL, 
	CONSTRAINT pk_relation_tables PRIMARY KEY ("key")
);
CREATE TABLE runners (
	id TEXT NOT NULL, 
	slots INTEGER NOT NULL, 
	state TEXT NOT NULL, 
	alive_until DOUBLE NOT NULL, 
	CONSTRAINT pk_runners PRIMARY KEY (id)
);
CREATE TABLE tallies (
	block TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	fundamental BOOLEAN NOT NULL, 
	algorithm_version INTEGER NOT NULL, 
	has_group BOOLEAN NOT NULL, 
	row_count INTEGER NOT NULL, 
	CONSTRAINT pk_tallies PRIMARY KEY (block, kind, fundamental, algorithm_version, has_group)
);
INSERT INTO "tallies" VALUES('099999919999','definite',1,1,1,1);
CREATE TABLE tally_changes (
	block TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	fundamental BOOLEAN NOT NULL, 
	algorithm_version INTEGER NOT NULL, 
	has_group BOOLEAN NOT NULL, 
	row_count INTEGER NOT NULL
);
CREATE TABLE units (
	"key" TEXT NOT NULL, 
	discriminant TEXT NOT NULL, 
	norm INTEGER NOT NULL, 
	regulator TEXT NOT NULL, 
	proof TEXT NOT NULL, 
	algorithm_version INTEGER NOT NULL, 
	method TEXT NOT NULL, 
	software_version TEXT NOT NULL, 
	computed_at DATETIME NOT NULL, 
	seconds DOUBLE NOT NULL, 
	requested_by TEXT, 
	t TEXT, 
	u TEXT, 
	CONSTRAINT pk_units PRIMARY KEY ("key")
);
INSERT INTO "units" VALUES('1000000800000229','229',-1,'2.7124653051843439746808795106061300698993589415406','unconditional',1,'river','1.3.0','2026-12-24 17:26:27.052672',0.000297,NULL,'15','1');
CREATE INDEX ix_classes_primitive ON classes (discriminant_key, primitive_position);
CREATE INDEX ix_jobs_queue ON jobs (state, priority, number);
CREATE INDEX ix_jobs_parent ON jobs (parent, state);
CREATE INDEX ix_discriminants_kind ON discriminants (kind, "key", fundamental, algorithm_version);
CREATE INDEX ix_discriminants_class_number ON discriminants (class_number, "key", kind, fundamental, algorithm_version);
CREATE INDEX ix_discriminants_invariants ON discriminants (invariants, "key", kind, fundamental, algorithm_version);
CREATE TRIGGER tally_insert AFTER insert ON discriminants BEGIN INSERT INTO tallies VALUES (substr(new.key, 1, length(new.key) - 4), new.kind, new.fundamental, new.algorithm_version, new.invariants IS NOT NULL, 1) ON CONFLICT (block, kind, fundamental, algorithm_version, has_group) DO UPDATE SET row_count = tallies.row_count + excluded.row_count; END;
CREATE TRIGGER tally_update AFTER update ON discriminants BEGIN INSERT INTO tallies VALUES (substr(old.key, 1, length(old.key) - 4), old.kind, old.fundamental, old.algorithm_version, old.invariants IS NOT NULL, -1) ON CONFLICT (block, kind, fundamental, algorithm_version, has_group) DO UPDATE SET row_count = tallies.row_count + excluded.row_count; INSERT INTO tallies VALUES (substr(new.key, 1, length(new.key) - 4), new.kind, new.fundamental, new.algorithm_version, new.invariants IS NOT NULL, 1) ON CONFLICT (block, kind, fundamental, algorithm_version, has_group) DO UPDATE SET row_count = tallies.row_count + excluded.row_count; END;
CREATE TRIGGER tally_delete AFTER delete ON discriminants BEGIN INSERT INTO tallies VALUES (substr(old.key, 1, length(old.key) - 4), old.kind, old.fundamental, old.algorithm_version, old.invariants IS NOT NULL, -1) ON CONFLICT (block, kind, fundamental, algorithm_version, has_group) DO UPDATE SET row_count = tallies.row_count + excluded.row_count; END;
CREATE INDEX ix_jobs_owner ON jobs (owner, started_at);
CREATE INDEX ix_job_askers_asker ON job_askers (asker, job);
CREATE TRIGGER group_tally_insert AFTER insert ON discriminants BEGIN INSERT INTO group_tallies VALUES (new.class_number, coalesce(new.invariants, '?'), new.kind, new.fundamental, new.algorithm_version, 1) ON CONFLICT (class_number, invariants, kind, fundamental, algorithm_version) DO UPDATE SET row_count = row_count + excluded.row_count; END;
CREATE TRIGGER group_tally_update AFTER update ON discriminants BEGIN INSERT INTO group_tallies VALUES (old.class_number, coalesce(old.invariants, '?'), old.kind, old.fundamental, old.algorithm_version, -1) ON CONFLICT (class_number, invariants, kind, fundamental, algorithm_version) DO UPDATE SET row_count = row_count + excluded.row_count; INSERT INTO group_tallies VALUES (new.class_number, coalesce(new.invariants, '?'), new.kind, new.fundamental, new.algorithm_version, 1) ON CONFLICT (class_number, invariants, kind, fundamental, algorithm_version) DO UPDATE SET row_count = row_count + excluded.row_count; END;
CREATE TRIGGER group_tally_delete AFTER delete ON discriminants BEGIN INSERT INTO group_tallies VALUES (old.class_number, coalesce(old.invariants, '?'), old.kind, old.fundamental, old.algorithm_version, -1) ON CONFLICT (class_number, invariants, kind, fundamental, algorithm_version) DO UPDATE SET row_count = row_count + excluded.row_count; END;
DELETE FROM "sqlite_sequence";
COMMIT;
