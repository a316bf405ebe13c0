/** The built command, in processes of its own. */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";

const running = new Set<ChildProcess>();

export const start = (program: string, args: string[]) => {
  const child = spawn(program, args);
  running.add(child);
  let [out, err] = ["", ""];
  child.stdout.on("data", (data) => (out += data));
  child.stderr.on("data", (data) => (err += data));
  const ended = once(child, "close").then(([status]) => (running.delete(child), { status, out, err }));
  return { child, ended, output: () => out, errors: () => err };
};

export const startCommand = (...args: string[]) => start(process.execPath, ["dist/cli/main.js", ...args]);

export const killAll = () => running.forEach((child) => child.kill("SIGKILL"));

/** A loopback port that was ours a moment ago, and that nothing listens on. */
export const freePort = async () => {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
};
