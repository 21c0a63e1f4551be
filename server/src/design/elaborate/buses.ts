/** Works out what drives each net that can float or has several drivers: strong drivers, weak ones, and switches. */
import { type Driver, FALSE, type LogicBuilder, TRUE, UNKNOWN } from '../logic.ts';

/** A weak driver, such as a pull, counts only while no strong one is on. Absent means never on. */
export interface Drive {
  readonly strong?: Driver;
  readonly weak?: Driver;
}

/** Passes on whatever drives the net `from`, and so floats when that does. */
export interface Switch {
  readonly from: number;
  /** While it conducts at full strength, and while it conducts weakly. */
  readonly enable: number;
  readonly weakEnable: number;
  /** Its own output node. A two-way switch has none, as it would close a loop. */
  readonly value?: number;
}

/** Switches followed for one net. What lies past them is X. */
const MAX_SWITCHES = 200;

export class Buses {
  private readonly drives = new Map<number, Drive>();
  private readonly switches = new Map<number, Switch[]>();
  private switchesLeft = 0;

  /** `driveOfPlain` tells of a net that something other than these drivers holds, such as a gate or the tester. */
  constructor(
    private readonly graph: LogicBuilder,
    private readonly driveOfPlain: (net: number, isBus: boolean) => Drive | undefined,
  ) {}

  add(net: number, drive: Drive): void {
    this.drives.set(net, this.merged(this.drives.get(net) ?? {}, drive));
  }

  addSwitch(net: number, link: Switch): void {
    this.add(net, {});
    this.switches.set(net, [...(this.switches.get(net) ?? []), link]);
  }

  resolve(): Map<number, Drive> {
    return new Map(
      [...this.drives.keys()].map((net) => {
        this.switchesLeft = MAX_SWITCHES;
        return [net, this.driveOf(net, [net])];
      }),
    );
  }

  merged(first: Drive, second: Drive): Drive {
    const [strong, weak] = (['strong', 'weak'] as const).map((strength) => {
      const [a, b] = [first[strength], second[strength]];
      return a && b ? this.graph.together(a, b) : (a ?? b);
    });
    return { strong, weak };
  }

  /** What the net carries while no strong driver is on. */
  idleLevel({ weak }: Drive): number {
    return weak ? this.graph.fold(weak.enable, UNKNOWN, weak.value) : UNKNOWN;
  }

  private driveOf(net: number, path: readonly number[]): Drive {
    let drive = this.drives.get(net) ?? {};
    for (const link of this.switches.get(net) ?? []) {
      if (path.includes(link.from)) continue;
      if (this.switchesLeft-- <= 0) return { strong: { enable: TRUE, value: UNKNOWN } };
      const beyond =
        this.driveOfPlain(link.from, this.drives.has(link.from)) ??
        this.driveOf(link.from, [...path, link.from]);
      drive = this.merged(drive, this.through(link, beyond));
    }
    return drive;
  }

  private through(link: Switch, beyond: Drive): Drive {
    const { graph } = this;
    const [isStrong, isWeak] = [beyond.strong?.enable ?? FALSE, beyond.weak?.enable ?? FALSE];
    const value = link.value ?? graph.fold(isStrong, this.idleLevel(beyond), beyond.strong?.value ?? UNKNOWN);
    const driver = (enable: number): Driver | undefined => (enable === FALSE ? undefined : { enable, value });
    const weakly = graph.or(
      graph.and(link.enable, isWeak),
      graph.and(link.weakEnable, graph.or(isStrong, isWeak)),
    );
    return { strong: driver(graph.and(link.enable, isStrong)), weak: driver(weakly) };
  }
}
