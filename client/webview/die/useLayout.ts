import Elk from 'elkjs/lib/elk-api.js';
import workerSource from 'elkjs/lib/elk-worker.min.js' with { type: 'text' };
import { useEffect, useState } from 'preact/hooks';
import type { Cone } from '../../../server/src/protocol/cone.ts';
import { type ConeLayout, layOutConeWithin } from '../../../server/src/views/drawing/layout.ts';
import type { Size } from '../controls.tsx';

// A webview may start a worker only from a blob. Layout runs there so that the page never stalls.
const elk = new Elk({
  workerFactory: () => new Worker(URL.createObjectURL(new Blob([workerSource], { type: 'text/javascript' }))),
});

/** The room is measured in steps of this many pixels, so that dragging a splitter does not lay out at every move. */
const STEP = 10;

/** The last layout stays until the next is ready. */
export function useLayout(cone: Cone | undefined, view: Size): { layout?: ConeLayout; failure?: string } {
  const [result, setResult] = useState<{ layout?: ConeLayout; failure?: string }>({});
  const [width, height] = [view.width, view.height].map((pixels) => STEP * Math.floor(pixels / STEP));
  useEffect(() => {
    if (!cone) return setResult({});
    let isWanted = true;
    layOutConeWithin(cone, elk, { width, height }).then(
      (layout) => isWanted && setResult({ layout }),
      (error) =>
        isWanted && setResult({ failure: `This cone could not be laid out: ${error?.message ?? error}` }),
    );
    return () => {
      isWanted = false;
    };
  }, [cone, width, height]);
  return result;
}
