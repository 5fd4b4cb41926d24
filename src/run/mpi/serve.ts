import type { Accumulator, Engine, Share } from "../../linalg/engine.js";
import { zeros } from "../../linalg/matrix.js";
import { findTask } from "../threads/serve.js";
import type { Desk } from "./desk.js";
import type { Command, Product, Report } from "./protocol.js";
import type { World } from "./world.js";

function addToProduct(world: World, share: Accumulator, { fromRows, toRows, columns }: Product): void {
  const [from, to] = [zeros(fromRows, columns), zeros(toRows, columns)];
  world.broadcast(from.data);
  share(to, from);
  world.sum(to.data, null);
}

/** The life of every rank but the first: it does as that one says, until it is told to stop. */
export async function serveFirstRank(
  world: World,
  desk: Desk,
  engine: Engine,
  command: string,
): Promise<void> {
  const report = (message: Report): void => world.send([0], message);
  const shares = new Map<number, Accumulator>();
  const poll = (): Command | undefined => {
    const items = desk.collect();
    if (items.length > 0) report({ kind: "finished", items });
    return world.receive<Command>()?.message;
  };
  report({ kind: "hello", threads: engine.team.size, command });
  for (;;) {
    const message = world.waitFor(poll, desk.nap);
    switch (message.kind) {
      case "work":
        desk.take(message);
        break;
      case "share": {
        const task = await findTask(message.task, (folder) => import(`../../${folder}/tasks.ts`));
        const input: Share<unknown> = {
          setup: message.setup,
          rank: world.rank,
          ranks: world.size,
          pool: world.pool,
        };
        shares.set(message.id, task.run(input as never, engine) as Accumulator);
        break;
      }
      case "product":
        addToProduct(world, shares.get(message.id) as Accumulator, message);
        break;
      case "release":
        shares.clear();
        break;
      case "stop":
        return report({ kind: "stopped" });
    }
  }
}
