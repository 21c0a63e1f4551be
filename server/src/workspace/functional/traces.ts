/** Streams a VCD file, plain or gzipped, through the netlist. */
import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { Circuit } from '../../design/circuit.ts';
import { PACKING_BYTES, whyPacked } from '../../formats/packing.ts';
import { InputError, type ProblemList } from '../../formats/problems.ts';
import { VcdReader } from '../../formats/vcd/reader.ts';
import type { TraceOptions } from '../../functional/trace/bind.ts';
import { type CycleVisitor, type TraceExtent, TraceReplay } from '../../functional/trace/replay.ts';
import { causeOf, isGzip, readRaw } from '../io/files.ts';

const PIECE_BYTES = 2 ** 18;

/** By the byte-order mark or, since VCD begins with ASCII, by where the zeros are. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff || (first !== 0 && second === 0)) return 'utf-16le';
  return first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
}

/** In UTF-8, without a byte-order mark. */
async function* piecesOf(file: string): AsyncGenerator<Uint8Array> {
  try {
    const head = readRaw(file, PACKING_BYTES);
    const packed = whyPacked(head);
    if (packed) throw new Error(packed);
    let stream: Readable = createReadStream(file, { highWaterMark: PIECE_BYTES });
    if (isGzip(head)) stream = pipeline(stream, createGunzip({ chunkSize: PIECE_BYTES }), () => {});
    let decoder: TextDecoder | undefined;
    for await (const piece of stream) {
      decoder ??= new TextDecoder(encodingOf(piece));
      yield Buffer.from(decoder.decode(piece, { stream: true }));
    }
  } catch (error) {
    throw new InputError({ file, line: 1 }, `Cannot read this file: ${causeOf(error)}.`);
  }
}

/** Throws InputError. */
export async function replayTrace(
  circuit: Circuit,
  path: string,
  options: TraceOptions,
  visit: CycleVisitor,
  problems: ProblemList,
): Promise<TraceExtent> {
  const file = resolve(path);
  let replay: TraceReplay | undefined;
  const reader = new VcdReader(file, problems, (header) => {
    replay = new TraceReplay(circuit, header, options, visit, problems);
    return replay;
  });
  for await (const piece of piecesOf(file)) reader.push(piece);
  reader.end();
  // `end` has thrown unless the header was whole.
  return (replay as TraceReplay).finish();
}
