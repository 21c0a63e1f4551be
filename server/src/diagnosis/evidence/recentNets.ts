/** Remembers what `work` gave for the latest nets, so that memory does not grow with the number of dies. */
export function forRecentNets<Design extends object, T>(
  most: number,
  work: (design: Design, net: number) => T,
): (design: Design, net: number) => T {
  const byDesign = new WeakMap<Design, Map<number, T>>();
  return (design, net) => {
    let known = byDesign.get(design);
    if (known?.has(net)) return known.get(net) as T;
    if (!known || known.size >= most) {
      known = new Map();
      byDesign.set(design, known);
    }
    const answer = work(design, net);
    known.set(net, answer);
    return answer;
  };
}
