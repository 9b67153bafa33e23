// Runs inside Emscripten's module, before the program: fits its NODERAWFS to pipes, terminals, a worker and Windows.
//
// The program knows only POSIX paths. To it, Windows' C:\work is /C:/work, and \\server\share is /UNC:/server/share.
const isWindows = process.platform === "win32";

function toProgramPath(path) {
  return isWindows ? "/" + path.replaceAll("\\", "/").replace(/^\/\//, "UNC:/") : path;
}

function toHostPath(path) {
  // The program takes C:/x for a relative path, and puts a folder before it. So the last drive counts.
  const [, drive, rest] = (isWindows && path.match(/^(?:.*\/)?([A-Za-z]|UNC):(?:\/(.*))?$/s)) || [];
  return drive === undefined ? path : `${drive === "UNC" ? "/" : `${drive}:`}/${rest ?? ""}`;
}

// Errors that Emscripten has no number for would pass for success.
function withErrno(call) {
  return (...parameters) => {
    try {
      return call(...parameters);
    } catch (error) {
      if (error.code && !(error.code in ERRNO_CODES)) error.code = "EIO";
      throw error;
    }
  };
}

// Another program may have left a shared pipe in a mode that never waits.
function patiently(call) {
  return (...parameters) => {
    for (;;) {
      try {
        return call(...parameters);
      } catch (error) {
        if (error.code === "EOF") return 0;
        if (error.code !== "EAGAIN") throw error;
        Module.host.sleep(2);
      }
    }
  };
}

// On Windows a file's number has more bits than a double, and two files would pass for one.
const withWholeInode = (stat) => (file) => Object.assign(stat(file), { ino: stat(file, { bigint: true }).ino });

function adaptedFileSystem(real, absolute) {
  const onPath = (call) => (path, ...rest) => call(toHostPath(absolute(path)), ...rest);
  const notingTemporaries = (make) => (path, ...rest) => {
    const result = make(path, ...rest);
    if (/\/[.]?vfdsim-\w{6}$/.test(path)) Module.host.noteTemporary(path);
    return result;
  };
  const lstat = isWindows ? real.statSync : real.lstatSync;
  const calls = {
    openSync: onPath((path, flags, mode) =>
      (flags & real.constants.O_EXCL ? notingTemporaries(real.openSync) : real.openSync)(path, flags, mode)),
    mkdirSync: onPath(notingTemporaries(real.mkdirSync)),
    statSync: onPath(real.statSync),
    lstatSync: onPath(lstat),
    readlinkSync: onPath((path) => {
      if (lstat(path).isSymbolicLink()) return real.readlinkSync(path);
      throw Object.assign(new Error("not a link"), { code: "EINVAL" });
    }),
    renameSync: onPath((from, to) => real.renameSync(from, toHostPath(absolute(to)))),
    readSync: patiently(real.readSync),
    writeSync: patiently((file, bytes, ...rest) =>
      Module.host.terminals[file] ? Module.host.print(file, bytes) : real.writeSync(file, bytes, ...rest)),
  };
  for (const name of ["readdirSync", "unlinkSync", "rmdirSync", "truncateSync", "chmodSync"]) calls[name] = onPath(real[name]);
  return { ...real, ...Object.fromEntries(Object.entries(calls).map(([name, call]) => [name, withErrno(call)])) };
}

Module.preRun = () => {
  // A worker has no current folder of its own.
  let cwd = toProgramPath(process.cwd());
  nodePath = nodePath.posix;
  const absolute = (path) => (path.startsWith("/") ? path : `${cwd}/${path}`);
  FS.cwd = () => cwd;
  FS.chdir = (path) => { cwd = absolute(path); };
  fs = adaptedFileSystem(fs, absolute);
  FS.stat = withWholeInode(FS.stat);
  FS.fstat = _wrapNodeError((stream) => fs.fstatSync(stream.nfd));

  const open = FS.open;
  FS.open = (...parameters) => {
    const stream = open(...parameters);
    return Object.assign(stream, { seekable: FS.fstat(stream).isFile() });
  };
  FS.createStandardStreams = () => {
    Module.host.terminals.forEach((size, file) => {
      const tty = size && { ops: { ioctl_tiocgwinsz: () => size } };
      FS.createStream({ nfd: file, position: 0, path: "", flags: Math.min(file, 1), tty, seekable: false }, file);
    });
  };
  // Whoever must go back in standard input then makes a copy of it, also where it is a file.
  const llseek = FS.llseek;
  FS.llseek = (stream, ...rest) => {
    if (!stream.seekable && !FS.isDir(stream.node?.mode)) throw new FS.ErrnoError(ERRNO_CODES.ESPIPE);
    return llseek(stream, ...rest);
  };

  Object.assign(ENV, process.env, { TMPDIR: toProgramPath(require("os").tmpdir()) });
};
