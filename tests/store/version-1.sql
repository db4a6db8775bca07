BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL,
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0003');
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
INSERT INTO "classes" VALUES('0999999199999891',0,0,'-108.1.0.27',1,0,27,1,'edge','0,2,54',NULL,NULL,NULL);
INSERT INTO "classes" VALUES('0999999199999891',1,NULL,'-108.2.2.14',2,2,14,2,'vertex','2,2,26',NULL,NULL,NULL);
INSERT INTO "classes" VALUES('0999999199999891',2,NULL,'-108.3.0.9',3,0,9,3,'edge','0,6,18',NULL,NULL,NULL);
INSERT INTO "classes" VALUES('0999999199999891',3,1,'-108.4.-2.7',4,-2,7,1,'vertex','2,6,12',NULL,NULL,NULL);
INSERT INTO "classes" VALUES('0999999199999891',4,2,'-108.4.2.7',4,2,7,1,'vertex','2,6,12',NULL,NULL,NULL);
INSERT INTO "classes" VALUES('0999999199999891',5,NULL,'-108.6.6.6',6,6,6,6,'vertex','6,6,6',NULL,NULL,NULL);
INSERT INTO "classes" VALUES('1000000800000000',0,0,'0.0.0.1',0,0,1,1,NULL,NULL,NULL,NULL,'1');
INSERT INTO "classes" VALUES('1000000800000096',0,0,'96.1.-8.-8',1,-8,-8,1,NULL,NULL,'L8 R1',9,NULL);
INSERT INTO "classes" VALUES('1000000800000096',1,NULL,'96.2.-8.-4',2,-8,-4,2,NULL,NULL,'L4 R2',6,NULL);
INSERT INTO "classes" VALUES('1000000800000096',2,1,'96.3.-6.-5',3,-6,-5,1,NULL,NULL,'L2 R1 L1 R1',5,NULL);
INSERT INTO "classes" VALUES('1000000800000096',3,NULL,'96.4.-8.-2',4,-8,-2,2,NULL,NULL,'L2 R4',6,NULL);
INSERT INTO "classes" VALUES('1000000800000096',4,2,'96.5.-6.-3',5,-6,-3,1,NULL,NULL,'L1 R1 L1 R2',5,NULL);
INSERT INTO "classes" VALUES('1000000800000096',5,3,'96.8.-8.-1',8,-8,-1,1,NULL,NULL,'L1 R8',9,NULL);
INSERT INTO "classes" VALUES('1000000800000324',0,0,'324.0.18.1',0,18,1,1,NULL,NULL,'L16',16,'1,1');
INSERT INTO "classes" VALUES('1000000800000324',1,NULL,'324.0.18.2',0,18,2,2,NULL,NULL,'L7',7,'2,2');
INSERT INTO "classes" VALUES('1000000800000324',2,NULL,'324.0.18.3',0,18,3,3,NULL,NULL,'L4',4,'3,3');
INSERT INTO "classes" VALUES('1000000800000324',3,NULL,'324.0.18.4',0,18,4,2,NULL,NULL,'L3 R1',4,'4,10');
INSERT INTO "classes" VALUES('1000000800000324',4,1,'324.0.18.5',0,18,5,1,NULL,NULL,'L2 R1 L1 R1',5,'5,11');
INSERT INTO "classes" VALUES('1000000800000324',5,NULL,'324.0.18.6',0,18,6,6,NULL,NULL,'L1',1,'6,6');
INSERT INTO "classes" VALUES('1000000800000324',6,2,'324.0.18.7',0,18,7,1,NULL,NULL,'L1 R1 L1 R2',5,'7,13');
INSERT INTO "classes" VALUES('1000000800000324',7,NULL,'324.0.18.8',0,18,8,2,NULL,NULL,'L1 R3',4,'8,14');
INSERT INTO "classes" VALUES('1000000800000324',8,NULL,'324.0.18.9',0,18,9,9,NULL,NULL,'',0,'9,9');
INSERT INTO "classes" VALUES('1000000800000324',9,NULL,'324.0.18.10',0,18,10,2,NULL,NULL,'R1 L3',4,'10,4');
INSERT INTO "classes" VALUES('1000000800000324',10,3,'324.0.18.11',0,18,11,1,NULL,NULL,'R1 L1 R1 L2',5,'11,5');
INSERT INTO "classes" VALUES('1000000800000324',11,NULL,'324.0.18.12',0,18,12,6,NULL,NULL,'R1',1,'12,12');
INSERT INTO "classes" VALUES('1000000800000324',12,4,'324.0.18.13',0,18,13,1,NULL,NULL,'R2 L1 R1 L1',5,'13,7');
INSERT INTO "classes" VALUES('1000000800000324',13,NULL,'324.0.18.14',0,18,14,2,NULL,NULL,'R3 L1',4,'14,8');
INSERT INTO "classes" VALUES('1000000800000324',14,NULL,'324.0.18.15',0,18,15,3,NULL,NULL,'R4',4,'15,15');
INSERT INTO "classes" VALUES('1000000800000324',15,NULL,'324.0.18.16',0,18,16,2,NULL,NULL,'R7',7,'16,16');
INSERT INTO "classes" VALUES('1000000800000324',16,5,'324.0.18.17',0,18,17,1,NULL,NULL,'R16',16,'17,17');
INSERT INTO "classes" VALUES('1000000800000324',17,NULL,'324.0.18.18',0,18,18,18,NULL,NULL,NULL,NULL,'18,18');
INSERT INTO "classes" VALUES('1000000800000001',0,0,'1.0.1.1',0,1,1,1,NULL,NULL,NULL,NULL,'1,1');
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
INSERT INTO "discriminants" VALUES('099999748999999999999999999999992','-1000000000000000000000007','definite',1,'-1000000000000000000000007',1,792768564195,792768564195,792768564195,'792768564195','792768564195','[411837798168,-255751829477,646740660413]','792768564195',0,'grh',1,'sagebrush','1.0.0','2026-12-20 05:52:18.112478',0.020515,NULL);
INSERT INTO "discriminants" VALUES('0999999199996700',-3299,'definite',1,-3299,1,27,27,27,'27','9,3','[3,1,275] [15,11,57]','9,3',0,'unconditional',1,'count','1.0.0','2026-12-20 05:52:18.133929',0.000595,NULL);
INSERT INTO "discriminants" VALUES('0999999199999891',-108,'definite',0,-3,6,3,6,3,'16/3','3','[4,-2,7]','3',1,'unconditional',1,'count','1.0.0','2026-12-20 05:52:18.147568',0.000243,NULL);
INSERT INTO "discriminants" VALUES('1000000800000000',0,'zero',0,NULL,NULL,1,NULL,1,'-1/12','','','',1,'unconditional',1,'definition','1.0.0','2026-12-20 05:52:18.160410',2.6e-05,NULL);
INSERT INTO "discriminants" VALUES('1000000800000096',96,'indefinite',0,24,2,4,6,2,NULL,'2,2','[3,-6,-5] [5,-6,-3]','2',1,'unconditional',1,'count','1.0.0','2026-12-20 05:52:18.168923',0.000261,NULL);
INSERT INTO "discriminants" VALUES('1000000800000136',136,'indefinite',1,136,1,4,4,2,NULL,'4','[3,-10,-3]','2',0,'unconditional',1,'count','1.0.0','2026-12-20 05:52:18.178075',0.000218,NULL);
INSERT INTO "discriminants" VALUES('1000000800000324',324,'square',0,1,18,6,18,3,NULL,'6','[0,18,5]','3',1,'unconditional',1,'residues','1.0.0','2026-12-20 05:52:18.186368',9.3e-05,NULL);
INSERT INTO "discriminants" VALUES('1000000800000001',1,'square',0,1,1,1,1,1,NULL,'','','',1,'unconditional',1,'residues','1.0.0','2026-12-20 05:52:18.196197',2.8e-05,NULL);
INSERT INTO "discriminants" VALUES('10000027100000000000000000000000069','100000000000000000000000069','indefinite',1,'100000000000000000000000069',1,16,16,8,NULL,NULL,NULL,NULL,0,'grh',1,'pari','1.0.0','2026-12-20 05:52:18.272543',0.061274,NULL);
CREATE TABLE job_data (
	job INTEGER NOT NULL,
	arguments BLOB,
	result BLOB,
	CONSTRAINT pk_job_data PRIMARY KEY (job),
	CONSTRAINT fk_job_data_job FOREIGN KEY(job) REFERENCES jobs (number) ON DELETE CASCADE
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
	finished_at DOUBLE,
	CONSTRAINT uq_jobs_id UNIQUE (id),
	CONSTRAINT uq_jobs_key UNIQUE ("key"),
	CONSTRAINT fk_jobs_parent FOREIGN KEY(parent) REFERENCES jobs (number) ON DELETE CASCADE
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
INSERT INTO "tallies" VALUES('09999974899999999999999999999','definite',1,1,1,1);
INSERT INTO "tallies" VALUES('099999919999','definite',1,1,1,1);
INSERT INTO "tallies" VALUES('099999919999','definite',0,1,1,1);
INSERT INTO "tallies" VALUES('100000080000','zero',0,1,1,1);
INSERT INTO "tallies" VALUES('100000080000','indefinite',0,1,1,1);
INSERT INTO "tallies" VALUES('100000080000','indefinite',1,1,1,1);
INSERT INTO "tallies" VALUES('100000080000','square',0,1,1,2);
INSERT INTO "tallies" VALUES('1000002710000000000000000000000','indefinite',1,1,0,1);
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
INSERT INTO "units" VALUES('1000000800000145','145',-1,'3.1797854376998788269169715277694688312123609810247','unconditional',1,'river','1.0.0','2026-12-20 05:52:18.286948',0.000186,NULL,'24','2');
INSERT INTO "units" VALUES('100000161000000000000037','1000000000000037',-1,'10266656.954928570174052750611208694064171860593128','unconditional',1,'infrastructure','1.0.0','2026-12-20 05:52:18.313829',0.018928,NULL,NULL,NULL);
INSERT INTO "units" VALUES('10000081100000000000000000000000000000000000000000000000000000000000000000000000000000004','100000000000000000000000000000000000000000000000000000000000000000000000000000004',-1,'92.103403719761827360719658187374568304044059545151','unconditional',1,'river','1.0.0','2026-12-20 05:52:18.323342',0.000175,NULL,'10000000000000000000000000000000000000000','1');
CREATE INDEX ix_classes_primitive ON classes (discriminant_key, primitive_position);
CREATE INDEX ix_jobs_queue ON jobs (state, priority, number);
CREATE INDEX ix_jobs_parent ON jobs (parent, state);
CREATE INDEX ix_discriminants_kind ON discriminants (kind, "key", fundamental, algorithm_version);
CREATE INDEX ix_discriminants_class_number ON discriminants (class_number, "key", kind, fundamental, algorithm_version);
CREATE INDEX ix_discriminants_invariants ON discriminants (invariants, "key", kind, fundamental, algorithm_version);
CREATE TRIGGER tally_insert AFTER insert ON discriminants BEGIN INSERT INTO tallies VALUES (substr(new.key, 1, length(new.key) - 4), new.kind, new.fundamental, new.algorithm_version, new.invariants IS NOT NULL, 1) ON CONFLICT (block, kind, fundamental, algorithm_version, has_group) DO UPDATE SET row_count = tallies.row_count + excluded.row_count; END;
CREATE TRIGGER tally_update AFTER update ON discriminants BEGIN INSERT INTO tallies VALUES (substr(old.key, 1, length(old.key) - 4), old.kind, old.fundamental, old.algorithm_version, old.invariants IS NOT NULL, -1) ON CONFLICT (block, kind, fundamental, algorithm_version, has_group) DO UPDATE SET row_count = tallies.row_count + excluded.row_count; INSERT INTO tallies VALUES (substr(new.key, 1, length(new.key) - 4), new.kind, new.fundamental, new.algorithm_version, new.invariants IS NOT NULL, 1) ON CONFLICT (block, kind, fundamental, algorithm_version, has_group) DO UPDATE SET row_count = tallies.row_count + excluded.row_count; END;
CREATE TRIGGER tally_delete AFTER delete ON discriminants BEGIN INSERT INTO tallies VALUES (substr(old.key, 1, length(old.key) - 4), old.kind, old.fundamental, old.algorithm_version, old.invariants IS NOT NULL, -1) ON CONFLICT (block, kind, fundamental, algorithm_version, has_group) DO UPDATE SET row_count = tallies.row_count + excluded.row_count; END;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('jobs',2);
COMMIT;
