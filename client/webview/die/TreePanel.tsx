/** A suspect on a clock, scan-enable or reset tree, and all below it as far as the chains. Signals flow left to right. */
import type { JSX } from 'preact';
import type { FedChain, FedTree } from '../../../server/src/protocol/fedTree.ts';
import { spanText } from '../../../server/src/views/drawing/fedCells.ts';
import { sourceName } from '../../../server/src/views/drawing/wording.ts';
import { PathName } from '../controls.tsx';
import { reveal } from '../host.ts';

interface Props {
  readonly tabBar: JSX.Element;
  readonly trees: readonly FedTree[];
}

export function TreePanel({ tabBar, trees }: Props): JSX.Element {
  return (
    <section class="panel fed" aria-label="Tree">
      <div class="toolbar">{tabBar}</div>
      <div class="scroll">
        <ul class="roots">
          {trees.map((tree) => (
            <Branch key={tree.name} tree={tree} />
          ))}
        </ul>
      </div>
      <ul class="legend" aria-label="Key">
        <li class="suspected">thick outline: suspect</li>
        <li>bar: a chain from scan-in to scan-out, with the cells that the suspect feeds</li>
      </ul>
    </section>
  );
}

function Branch({ tree }: { readonly tree: FedTree }): JSX.Element {
  const { name, cellType, isSuspect, branches, chains } = tree;
  return (
    <li>
      <button
        type="button"
        class={isSuspect ? 'node suspected' : 'node'}
        title={sourceName(tree)}
        onClick={() => reveal(tree)}
      >
        <PathName name={name} />
        <span class="muted">{cellType ?? 'input'}</span>
      </button>
      <ul>
        {branches.map((branch) => (
          <Branch key={branch.name} tree={branch} />
        ))}
        {chains.map((fed) => (
          <Chain key={fed.chain} fed={fed} />
        ))}
      </ul>
    </li>
  );
}

function Chain({ fed }: { readonly fed: FedChain }): JSX.Element {
  const { chain, length, lowest, highest } = fed;
  return (
    <li>
      <button
        type="button"
        class="node"
        data-chain={chain}
        title={sourceName(fed)}
        onClick={() => reveal(fed)}
      >
        <span>
          <code>{chain}</code> <span class="muted">{spanText(fed)}</span>
        </span>
        <svg class="extent" viewBox={`0 0 ${length} 1`} preserveAspectRatio="none" aria-hidden="true">
          <rect x={length - 1 - highest} width={highest - lowest + 1} height={1} />
        </svg>
      </button>
    </li>
  );
}
