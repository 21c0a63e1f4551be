import Elk from 'elkjs/lib/elk-api.js';
import workerSource from 'elkjs/lib/elk-worker.min.js' with { type: 'text' };
import { useEffect, useState } from 'preact/hooks';
import type { Cone } from '../../../server/src/protocol/cone.ts';
import { type ConeLayout, layOutCone } from '../../../server/src/views/drawing/layout.ts';

// A webview may start a worker only from a blob. Layout runs there so that the page never stalls.
const elk = new Elk({
  workerFactory: () => new Worker(URL.createObjectURL(new Blob([workerSource], { type: 'text/javascript' }))),
});

/** The last layout stays until the next is ready. */
export function useLayout(cone: Cone | undefined): { layout?: ConeLayout; failure?: string } {
  const [result, setResult] = useState<{ layout?: ConeLayout; failure?: string }>({});
  useEffect(() => {
    if (!cone) return setResult({});
    let isWanted = true;
    layOutCone(cone, elk).then(
      (layout) => isWanted && setResult({ layout }),
      (error) =>
        isWanted && setResult({ failure: `This cone could not be laid out: ${error?.message ?? error}` }),
    );
    return () => {
      isWanted = false;
    };
  }, [cone]);
  return result;
}
