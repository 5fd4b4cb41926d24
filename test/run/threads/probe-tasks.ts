import { isMainThread, threadId } from "node:worker_threads";
import { Refusal } from "../../../src/config/diagnostic.js";
import { zeros } from "../../../src/linalg/matrix.js";

export const square = { name: "probes/square", run: (x) => x * x };

export const teamSize = { name: "probes/team-size", run: (_, { team }) => team.size };

export const sumOfSquares = {
  name: "probes/sum-of-squares",
  run: (xs, { team }) => team.map(square, xs).reduce((sum, x) => sum + x, 0),
};

const ACTIONS = {
  identify: () => threadId,
  refuse() {
    throw new Refusal({
      code: "probe",
      cause: "It is wrong.",
      remedy: "Mend it.",
      location: { file: "deck", line: 3 },
    });
  },
  singular: ({ backend }) => backend.factorise(zeros(2, 2)),
  sum: (_, { views }) => views.map((view) => [view.length, view[0] + view.at(-1)]),
  echo: (_, { views }) => new Map(views.entries()),
  breakPort() {
    // The next look at the clock of offers throws, outside any task.
    Atomics.wait = () => {
      throw new RangeError("Out of its depth.");
    };
  },
  exit: () => process.exit(1),
};

/** A worker does the action, and the calling thread waits until one has begun to. */
export const inWorker = {
  name: "probes/in-worker",
  run({ action, begun, ...given }, engine) {
    if (isMainThread) {
      Atomics.wait(begun, 0, 0, 60_000);
      return threadId;
    }
    Atomics.store(begun, 0, 1);
    Atomics.notify(begun, 0);
    return ACTIONS[action](engine, given);
  },
};

export const tasks = [square, teamSize, sumOfSquares, inWorker];
