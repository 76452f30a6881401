import iconv from "iconv-lite";

const SAMPLE_BYTES = 64 * 1024;

/** A file that has no mark and is not UTF-8 is taken for windows-1251. */
function encodingOf(sample: Buffer): string {
  if ((sample[0] === 0xff && sample[1] === 0xfe) || (sample[0] !== 0 && sample[1] === 0)) return "utf16le";
  if ((sample[0] === 0xfe && sample[1] === 0xff) || sample[0] === 0) return "utf16be";
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(sample, { stream: true });
    return "utf8";
  } catch {
    return "win1251";
  }
}

/** The text, piece by piece. The first piece is long enough to hold any title rows and the header. */
export async function* decoded(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<string> {
  let sample: Buffer = Buffer.alloc(0);
  let decoder: ReturnType<typeof iconv.getDecoder> | undefined;
  for await (const chunk of chunks) {
    if (decoder) yield decoder.write(chunk);
    else sample = Buffer.concat([sample, chunk]);
    if (decoder || sample.length < SAMPLE_BYTES) continue;
    decoder = iconv.getDecoder(encodingOf(sample));
    yield decoder.write(sample);
  }
  yield decoder ? (decoder.end() ?? "") : iconv.decode(sample, encodingOf(sample));
}
