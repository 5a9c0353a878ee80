import { type Leaf, Level, type Node } from "../lower/graph.js";
import type { Addresses } from "./addresses.js";
import {
  type Code,
  control,
  local,
  Locals,
  type ModuleBuilder,
  V128,
  vector,
  VECTOR,
} from "./wasm.js";

/** Something to do with a value once it is worked out. */
export interface Statement {
  readonly value: Node;
  readonly use: (value: Code) => Code;
}

/** One function being written. `once` names a local that is set before its first use. */
export interface Body {
  once(key: string, type: Parameters<Locals["add"]>[0], value: () => Code): Code;
}

/** Code for a leaf, given code for the nodes it is made from. */
export interface LeafReader {
  operands(leaf: Leaf): readonly Node[];
  read(leaf: Leaf, operands: readonly Code[], body: Body): Code;
}

/** V8 gives very long functions a quick, poor register allocator, and compiles them slowly. */
const MAX_OPERATIONS = 1200;

/** A value read from memory stays in a register if it is needed again within this many operations. */
const REUSE_WITHIN = 24;

interface Part {
  readonly steps: (Node | Statement)[];
  /** Nodes that other functions read, with the slots they are left in. */
  readonly exports: Map<Node, number>;
}

/** Straight-line code with up to three pointers as parameters, cut into functions of a good size. */
export class Routine {
  readonly parts: Part[] = [];
  readonly owners = new Map<Node, Part>();

  constructor(readonly parameters = 0) {}

  /** The function that the next step goes into. */
  get open(): Part {
    const last = this.parts.at(-1);
    if (last && last.steps.length < MAX_OPERATIONS) return last;
    this.parts.push({ steps: [], exports: new Map() });
    return this.open;
  }
}

/** Puts each node in the routine that runs least often, and passes values on through slots. */
export class Routines {
  readonly perRun = new Routine();
  readonly perStep = new Routine();
  readonly perTime = new Routine();
  private nextSlot: number;

  constructor(
    private readonly addresses: Addresses,
    private readonly leaves: LeafReader,
  ) {
    this.nextSlot = addresses.slots;
  }

  allocate(): number {
    if (this.nextSlot >= this.addresses.slotsEnd) throw new Error("The kernel ran out of slots.");
    return (this.nextSlot += VECTOR) - VECTOR;
  }

  routine(parameters: number, statements: readonly Statement[]): Routine {
    const routine = new Routine(parameters);
    for (const statement of statements) this.place(statement, [statement.value], routine);
    return routine;
  }

  /** Adds a routine's functions to a module, once every routine is planned, and returns a call. */
  emit(routine: Routine, module: ModuleBuilder): (...pointers: Code[]) => Code {
    const functions = routine.parts.map((part) => {
      const locals = new Locals(routine.parameters);
      return module.add(locals, this.write(part, routine, locals));
    });
    return (...pointers) => functions.map((index) => control.call(index, ...pointers));
  }

  private home(node: Node, user: Routine): Routine {
    if (node.level === Level.state) return user;
    return node.level === Level.time
      ? this.perTime
      : node.level === Level.step
        ? this.perStep
        : this.perRun;
  }

  private operands(node: Node): readonly Node[] {
    if (node.kind === "operation") return [node.left, node.right];
    return node.kind === "leaf" ? this.leaves.operands(node) : [];
  }

  private place(step: Node | Statement, operands: readonly Node[], routine: Routine): Part {
    const computed = operands.filter((operand) => !isInMemory(operand));
    const owners = computed.map((operand) => this.owner(operand, routine));
    const part = routine.open;
    part.steps.push(step);
    owners.forEach((owner, index) => {
      if (owner !== part && !owner.exports.has(computed[index]))
        owner.exports.set(computed[index], this.allocate());
    });
    return part;
  }

  private owner(node: Node, user: Routine): Part {
    const home = this.home(node, user);
    const part = home.owners.get(node) ?? this.place(node, this.operands(node), home);
    home.owners.set(node, part);
    return part;
  }

  private write(part: Part, routine: Routine, locals: Locals): Code {
    const code: Code[] = [];
    const held = new Map<Node | string, { index: number; usedAt: number }>();
    const hold = (
      key: Node | string,
      value: Code,
      usedAt: number,
      type: Parameters<Locals["add"]>[0] = V128,
    ): Code => {
      const index = locals.add(type);
      code.push(local.set(index, value));
      held.set(key, { index, usedAt });
      return local.get(index);
    };
    const body: Body = {
      once: (key, type, value) => {
        const known = held.get(key);
        return known ? local.get(known.index) : hold(key, value(), Infinity, type);
      },
    };
    const fetch = (node: Node, now: number): Code => {
      const known = held.get(node);
      if (!known || now - known.usedAt > REUSE_WITHIN)
        return hold(node, this.load(node, routine, body), now);
      known.usedAt = Math.max(known.usedAt, now);
      return local.get(known.index);
    };
    part.steps.forEach((step, now) => {
      if ("use" in step) return void code.push(step.use(fetch(step.value, now)));
      const operands = this.operands(step).map((operand) => fetch(operand, now));
      const value = hold(step, this.compute(step, operands, body), Infinity);
      const slot = part.exports.get(step);
      if (slot !== undefined) code.push(vector.store(slot, value));
    });
    return code;
  }

  private load(node: Node, user: Routine, body: Body): Code {
    if (isInMemory(node)) return this.leaves.read(node as Leaf, [], body);
    return vector.load(this.owner(node, user).exports.get(node) ?? NaN);
  }

  private compute(node: Node, operands: readonly Code[], body: Body): Code {
    if (node.kind === "constant") return vector.constant(node.value);
    if (node.kind === "leaf") return this.leaves.read(node, operands, body);
    const [left, right] = operands;
    if (node.operator !== "share") return vector[node.operator](left, right);
    return vector.and(vector.divide(left, right), vector.notEqual(right, vector.constant(0)));
  }
}

function isInMemory(node: Node): boolean {
  return node.kind === "leaf" && (node.level === Level.state || node.source === "initial");
}
