// A fight is a path to a 0 and a path to a 1 that can conduct together and meet at a node.
import { N_TYPE, NONE } from "../netlist/netlist.ts";
import { negated, subjectOf } from "../netlist/signals.ts";
import { passesPoorly } from "./conductance.ts";
import { areExclusive, type Drive, driveFinder, endsInFeedback, overlap } from "./drives.ts";
import { isStackNode, type Role } from "./roles.ts";
import { ALWAYS, isObserved, type Stage, type Switch } from "./stage.ts";

/** Mobilities and thresholds vary with the process, so within this factor either path may win. */
const CLOSE_RATIO = 1.5;
/**
 * A cross-coupled pair that is written from both sides tips early, so its pull-up needs this lead to be sure to hold.
 */
const TIPPING_RATIO = 3;
/** Two paths that can both be turned off are seldom meant to fight: it takes this factor to give a level, not an X. */
const CONTENTION_RATIO = 3;
/** On a bus, each path meets this many of the strongest opposing kinds of path, and as many of the weakest. */
const MOST_OPPONENTS = 8;

export interface Fight {
  readonly slot: number;
  readonly winner: Drive;
  readonly loser: Drive;
  /**
   * "clear": by conductance. "close": too close to call, though the circuit depends on it, so the path that switches
   * is taken to win. "even": the node is to be X.
   */
  readonly verdict: "clear" | "close" | "even";
  /** One path is a load or a keeper, and the other is there to overcome it. */
  readonly ratioed: boolean;
}

/** What a path is to the node that it drives. */
interface Contender {
  readonly drive: Drive;
  /** It belongs to a complementary gate, which never lets go of the node. */
  readonly restoring: boolean;
  /** It is a load or a keeper. */
  readonly holding: boolean;
  /** No stronger path arrives through the same switch. */
  readonly leading: boolean;
  /** The node has a pull-up or pull-down network of its own for the other value. */
  readonly hasOwnOpponent: boolean;
}

const isOwn = ({ crossings, source, value }: Drive): boolean => crossings === 0 && source === value;

function contendersAt(slot: number, drives: readonly Drive[], opposing: readonly Drive[]): Contender[] {
  const hasOwnOpponent = opposing.some(isOwn);
  const opposed = new Set(opposing.flatMap((drive) => (drive.direct ? drive.conditions.map(negated) : [])));
  const entries = new Set<Switch>();
  return drives.map((drive) => {
    const { path, conditions } = drive;
    const restoring = isOwn(drive) && conditions.every((literal) => opposed.has(literal));
    const unswitched = path.every((link) => link.condition === ALWAYS || link.held === slot);
    const holding = (isOwn(drive) && unswitched) || (restoring && path.some((link) => link.held === slot));
    const leading = !entries.has(path[0]);
    entries.add(path[0]);
    return { drive, restoring, holding, leading, hasOwnOpponent };
  });
}

/**
 * The cells on a bus are alike, so two of each conductance stand for the rest; one may be the other path's own cell.
 */
function representatives(contenders: readonly Contender[]): Set<Contender> {
  if (contenders.length <= 2 * MOST_OPPONENTS) return new Set(contenders);
  const kinds = contenders.filter(({ drive }, at) => drive.conductance !== contenders[at - 2]?.drive.conductance);
  const holders = contenders.filter((contender) => contender.holding).slice(0, MOST_OPPONENTS);
  return new Set([...holders, ...kinds.slice(0, MOST_OPPONENTS), ...kinds.slice(-MOST_OPPONENTS)]);
}

const isPoor = ({ path, value }: Drive): boolean => path.some((link) => passesPoorly(link.type, value));
const isAllN = ({ path }: Drive): boolean => path.every((link) => link.type === N_TYPE);
const isLoad = (drive: Drive): boolean => drive.conditions.length === 0;

/**
 * Whether the circuit is built for `writer` to take the node from `holder`. A gate's load is there for the gate's own
 * pull-down, and a latch is written by the best path through each pass transistor. Other paths exist, but mostly
 * run backwards through gates that are never open together, such as those of two clock phases.
 */
function isMeantToWrite(writer: Contender, holder: Contender, roles: readonly Role[]): boolean {
  const { path } = writer.drive;
  if (isOwn(writer.drive)) return true;
  if (isLoad(holder.drive)) return writer.leading && !holder.hasOwnOpponent;
  const isSoleKeeper = holder.drive.path.some((link) => subjectOf(link.condition) === link.held);
  const fromClockedKeeper =
    endsInFeedback(writer.drive) && path.some((link) => roles[link.index] === "driver" && link.held === NONE);
  return writer.leading && (isSoleKeeper || !fromClockedKeeper);
}

/** `upset` if the weaker path wins. Where there is no ruling, the roles decide. */
type Ruling = Pick<Fight, "verdict" | "ratioed"> & { readonly upset?: boolean };

/** One of the two is a load or a keeper. */
function judgeHolding(strong: Contender, weak: Contender, roles: readonly Role[]): Ruling | undefined {
  const ratio = strong.drive.conductance / weak.drive.conductance;
  const weakHolds = weak.holding && (!strong.holding || isLoad(weak.drive));
  const [writer, holder] = weakHolds ? [strong, weak] : [weak, strong];
  if (!isMeantToWrite(writer, holder, roles)) {
    return weakHolds && ratio >= CLOSE_RATIO ? { verdict: "clear", ratioed: false } : undefined;
  }
  const mayTip = !weakHolds && !isLoad(holder.drive) && writer.drive.value === 0 && isAllN(writer.drive);
  if (ratio >= (mayTip ? TIPPING_RATIO : CLOSE_RATIO)) return { verdict: "clear", ratioed: true };
  const areAlike = writer.holding && isLoad(writer.drive) === isLoad(holder.drive);
  return { verdict: areAlike ? "even" : "close", ratioed: true, upset: !areAlike && !weakHolds };
}

/**
 * Both can be turned off. Only paths from neighbouring gates are weighed: on a bus the longer ones contradict each
 * other, and need several selects at once.
 */
function judgeContention(strong: Contender, weak: Contender): Ruling | undefined {
  if (strong.drive.crossings > 1 || weak.drive.crossings > 1) return undefined;
  // A strength holds for both values, so a path does not lose for passing one of them poorly.
  const atBest = 1 / weak.drive.path.reduce((sum, link) => sum + 1 / Math.max(...link.conductance), 0);
  if (strong.drive.conductance >= CONTENTION_RATIO * Math.max(atBest, weak.drive.conductance)) {
    return { verdict: "clear", ratioed: false };
  }
  const isTristate = ({ drive, restoring }: Contender): boolean =>
    drive.path.length > 1 && !restoring && !isPoor(drive) && !endsInFeedback(drive);
  return isTristate(strong) && isTristate(weak) ? { verdict: "even", ratioed: false } : undefined;
}

export function fightsOf(stage: Stage, roles: readonly Role[]): Fight[] {
  const links = stage.switches.filter(({ index }) => roles[index] !== "sense" && roles[index] !== "sense load");
  const [lowsAt, highsAt] = [0, 1].map((value) => driveFinder(stage, links, value));
  const fights: Fight[] = [];
  const meet = (slot: number, one: Contender, other: Contender): void => {
    if (areExclusive(one.drive, other.drive) || overlap(one.drive, other.drive)) return;
    const [strong, weak] = one.drive.conductance >= other.drive.conductance ? [one, other] : [other, one];
    const isHeld = strong.holding || weak.holding;
    const ruling = isHeld ? judgeHolding(strong, weak, roles) : stage.measured && judgeContention(strong, weak);
    if (!ruling) return;
    const [winner, loser] = ruling.upset ? [weak.drive, strong.drive] : [strong.drive, weak.drive];
    fights.push({ slot, winner, loser, verdict: ruling.verdict, ratioed: ruling.ratioed });
  };
  for (const slot of stage.own) {
    if (!isObserved(stage, slot) && isStackNode(stage, slot)) continue;
    const [lowDrives, highDrives] = [lowsAt(slot), highsAt(slot)];
    const [lows, highs] = [contendersAt(slot, lowDrives, highDrives), contendersAt(slot, highDrives, lowDrives)];
    const [someLows, someHighs] = [representatives(lows), representatives(highs)];
    for (const low of lows) for (const high of someLows.has(low) ? highs : someHighs) meet(slot, low, high);
  }
  return fights;
}
