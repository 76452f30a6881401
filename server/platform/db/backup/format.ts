// The bundled PostgreSQL comes without pg_dump, so a backup is a file of ours: gzipped lines. The first is a header in
// JSON. Then come each table's rows in COPY's text format, and after each table the line `\.`, which no row can be.
import { z } from "zod";

export const FORMAT = "sluice-backup-1";
export const END_OF_TABLE = "\\.";

export const backupHeader = z.object({
  format: z.literal(FORMAT),
  takenAt: z.string(),
  /** The time stamp of the last migration that the database had. */
  migratedThrough: z.number(),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
  sequences: z.array(z.object({ name: z.string(), last: z.string() })),
});

export type BackupHeader = z.output<typeof backupHeader>;
