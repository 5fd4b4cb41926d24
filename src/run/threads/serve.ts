import { receiveMessageOnPort, workerData } from "node:worker_threads";
import { createBackend } from "../../linalg/dense/create-backend.js";
import { createKeep, soloEngine, type Task } from "../../linalg/engine.js";
import { BackendChoice } from "../backend-choice.js";
import { whileLoading } from "./loading-gate.js";
import { fromParcel, toParcel } from "./long-views.js";
import {
  announce,
  claim,
  type LastWords,
  OFFERS,
  type Offer,
  REPLIES,
  type Reply,
  STARTED,
  toFailure,
  unclaimed,
  type WorkerSetup,
} from "./protocol.js";

export type AnyTask = Task<never, unknown>;
type TaskLoader = (folder: string) => Promise<{ tasks: readonly AnyTask[] }>;

/** The task of that name; or, so that the caller learns of the bug, one that throws the reason. */
export async function findTask(name: string, load: TaskLoader): Promise<AnyTask> {
  try {
    const { tasks } = await load(name.slice(0, name.lastIndexOf("/")));
    const task = tasks.find((candidate) => candidate.name === name);
    if (task) return task;
    throw new Error("It is not listed.");
  } catch (reason) {
    const run = (): never => {
      throw new Error(`No task "${name}" in the tasks.ts of the folder that its name gives. ${reason}`);
    };
    return { name, run };
  }
}

/** A worker's whole life. The caller never returns to its event loop, so it is told by message of what ends that. */
export async function serve(load: TaskLoader): Promise<never> {
  try {
    return await takeOffers(load);
  } catch (error) {
    const { port, signals } = workerData as WorkerSetup;
    port.postMessage(toParcel<LastWords>({ fatal: toFailure(error) }));
    announce(signals, REPLIES);
    throw error;
  }
}

/** Takes up offers in the order they were made, and sleeps when there are none. */
async function takeOffers(load: TaskLoader): Promise<never> {
  const { port, signals, gate, index: worker, backend } = workerData as WorkerSetup;
  const keep = createKeep();
  const choice = new BackendChoice(backend, keep, undefined, (find) => whileLoading(gate, find));
  const engine = soloEngine(createBackend(choice.chooser()), keep);
  const known = new Map<string, AnyTask>();
  Atomics.store(signals, STARTED + worker, 1);

  for (;;) {
    const seen = Atomics.load(signals, OFFERS);
    const received = receiveMessageOnPort(port);
    if (!received) Atomics.wait(signals, OFFERS, seen);
    const offer: Offer | undefined = received?.message && fromParcel<Offer>(received.message);
    if (!offer || unclaimed(offer) === 0) continue;
    const task = known.get(offer.task) ?? (await findTask(offer.task, load));
    known.set(offer.task, task);
    for (let index = claim(offer); index !== undefined; index = claim(offer)) {
      try {
        const output = task.run(offer.inputs[index] as never, engine);
        port.postMessage(toParcel<Reply>({ id: offer.id, index, output }));
      } catch (error) {
        port.postMessage(toParcel<Reply>({ id: offer.id, index, failure: toFailure(error) }));
      }
      announce(signals, REPLIES);
    }
  }
}
