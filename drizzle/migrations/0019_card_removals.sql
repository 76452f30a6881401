CREATE TABLE "card_removals" (
	"party_id" integer NOT NULL,
	"fingerprint" "bytea" NOT NULL,
	"removed_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "card_removals_party_id_fingerprint_pk" PRIMARY KEY("party_id","fingerprint")
);
