/** Reading and writing that lose nothing. This is for Node alone. */
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";

/** The system's code of an error, such as `ENOSPC`. */
export const errorCodeOf = (error: unknown): string => String((error as NodeJS.ErrnoException).code);

/** Repeats a read or a write while a terminal or a pipe is not ready for it. */
export const whenReady = (transfer: () => number): number => {
  for (;;)
    try {
      return transfer();
    } catch (error) {
      if (errorCodeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
};

/** A write may take only part of the bytes. The next one then goes on, or throws the cause. */
export const writeAll = (file: number, bytes: Buffer): void => {
  for (let done = 0; done < bytes.length;) done += whenReady(() => fs.writeSync(file, bytes, done));
};

const withFile = (path: string, flags: string, work: (file: number) => void, mode?: number): void => {
  const file = fs.openSync(path, flags, mode);
  try {
    work(file);
  } finally {
    fs.closeSync(file);
  }
};

/** A new file, which is removed again if it cannot be finished. `path` may be a link that leads nowhere yet. */
const create = (path: string, bytes: Buffer): void =>
  withFile(path, "w", (file) => {
    try {
      writeAll(file, bytes);
    } catch (error) {
      fs.unlinkSync(fs.realpathSync(path));
      throw error;
    }
  });

/** Writes a copy beside the file, with the same owner and permissions, and renames it. Even a kill leaves one whole. */
const replace = (path: string, bytes: Buffer, { uid, gid, mode }: fs.BigIntStats): void => {
  const target = fs.realpathSync(path);
  const copy = join(dirname(target), `.cotensor-${randomUUID()}`);
  const fill = (file: number): void => {
    fs.fchownSync(file, Number(uid), Number(gid));
    fs.fchmodSync(file, Number(mode));
    writeAll(file, bytes);
    fs.fsyncSync(file);
  };
  try {
    withFile(copy, "wx", fill, 0o600);
    fs.renameSync(copy, target);
  } catch (error) {
    if (fs.existsSync(copy)) fs.unlinkSync(copy);
    throw error;
  }
};

/** Writes over the file itself. If that fails, the old bytes go back into the room that they already have. */
const overwrite = (path: string, bytes: Buffer): void => {
  const old = fs.readFileSync(path);
  withFile(path, "r+", (file) => {
    let done = 0;
    try {
      while (done < bytes.length) done += fs.writeSync(file, bytes, done, bytes.length - done, done);
      fs.fsyncSync(file);
    } catch (error) {
      fs.ftruncateSync(file, old.length);
      writeAll(file, old.subarray(0, done));
      throw error;
    }
    fs.ftruncateSync(file, bytes.length);
  });
};

/** Why a file that may be written cannot be replaced: its folder is closed, it is another's, or it is a mount point. */
const NOT_REPLACEABLE = ["EACCES", "EPERM", "EROFS", "EBUSY", "EINVAL", "ENOTSUP"];

/**
 * Gives the file this content, or throws and leaves it as it was. Links, the owner and the permissions are kept.
 * A device or a pipe is simply written to, and so is standard output under any name.
 */
export const saveFile = (path: string, bytes: Buffer): void => {
  const old = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  if (old === undefined) return create(path, bytes);
  const standard = [1, 2].find((file) => {
    const { dev, ino } = fs.fstatSync(file, { bigint: true });
    return dev === old.dev && ino === old.ino;
  });
  if (standard !== undefined) return writeAll(standard, bytes);
  if (!old.isFile()) return withFile(path, "w", (file) => writeAll(file, bytes));
  fs.accessSync(path, fs.constants.W_OK);
  // A hard link, or a descriptor that the caller holds, would go on showing the old file after a rename.
  if (old.nlink !== 1n || /^\/(dev|proc\/\w+)\/fd\//.test(path)) return overwrite(path, bytes);
  try {
    replace(path, bytes, old);
  } catch (error) {
    if (!NOT_REPLACEABLE.includes(errorCodeOf(error))) throw error;
    overwrite(path, bytes);
  }
};
