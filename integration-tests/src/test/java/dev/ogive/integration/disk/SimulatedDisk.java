package dev.ogive.integration.disk;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.FileStamp;
import dev.ogive.table.internal.io.LockFile;
import dev.ogive.table.internal.io.LockHeldException;
import dev.ogive.table.internal.io.LogFile;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.io.WritableFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A file system in memory that keeps only what POSIX promises, and can show at any moment what a
 * kill or a power loss would leave. docs/durability.md lists its faults. Thread-safe.
 */
public final class SimulatedDisk implements Disk {
  /** Hears of each call, such as "sync /db/000007.log", before it acts. May fail or delay it. */
  public interface Hook {
    void before(String call) throws IOException;

    /** Hears of a call that has changed the disk, before it returns. */
    default void after(String call) {}
  }

  private static final AtomicLong TOKENS = new AtomicLong(1_000_000_000);
  private static final List<String> LOOKS =
      List.of("exists", "list", "open", "size", "read", "map", "close");

  private interface Effect {
    void apply() throws IOException;
  }

  /** The open files, mappings and locks. */
  final Map<Object, Path> handles = new ConcurrentHashMap<>();

  private final DirectoryNode root;
  private final Random random;
  private volatile Hook hook = call -> {};

  public SimulatedDisk(long seed) {
    this(new DirectoryNode(), seed);
  }

  private SimulatedDisk(Node root, long seed) {
    this.root = (DirectoryNode) root;
    random = new Random(seed);
  }

  /** Whether a call leaves the disk as it was. */
  public static boolean changesNothing(String call) {
    return LOOKS.contains(call.substring(0, call.indexOf(' ')));
  }

  public void setHook(Hook hook) {
    this.hook = hook;
  }

  /** Another disk, as the death of the process would leave this one: still unsynced. */
  public synchronized SimulatedDisk afterKill() {
    return new SimulatedDisk(root.copy(new IdentityHashMap<>()), random.nextLong());
  }

  /** Another disk, as a power loss might leave this one. */
  public synchronized SimulatedDisk afterPowerLoss() {
    Node left = root.afterPowerLoss(random, new IdentityHashMap<>());
    return new SimulatedDisk(left, random.nextLong());
  }

  public List<Path> openHandles() {
    return List.copyOf(handles.values());
  }

  /** Creates or replaces a file and its directories, past the hook and without any sync. */
  public synchronized void put(Path file, byte[] bytes) {
    DirectoryNode directory = root;
    for (Path name : file.getParent()) {
      if (directory.get(name.toString()) == null) {
        directory.change(null, name.toString(), new DirectoryNode());
      }
      directory = (DirectoryNode) directory.get(name.toString());
    }
    FileNode node = new FileNode();
    node.write(0, bytes, 0, bytes.length);
    directory.change(null, name(file), node);
  }

  /** A file's bytes, past the hook. */
  public synchronized byte[] get(Path file) {
    try {
      return find(file, FileNode.class).bytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A directory's names, past the hook. */
  public synchronized List<String> names(Path directory) {
    return find(directory) instanceof DirectoryNode node ? node.names() : List.of();
  }

  void announce(String verb, Path path) throws IOException {
    hook.before(verb + " " + path);
  }

  void confirm(String verb, Path path) {
    hook.after(verb + " " + path);
  }

  /** A change that reports a failure may have happened all the same. */
  private void change(String verb, Path path, Effect effect) throws IOException {
    try {
      announce(verb, path);
    } catch (IOException e) {
      synchronized (this) {
        if (random.nextInt(3) == 0) {
          effect.apply();
        }
      }
      throw e;
    }
    synchronized (this) {
      effect.apply();
    }
    confirm(verb, path);
  }

  void sync(FileNode node, Path path) throws IOException {
    try {
      announce("sync", path);
    } catch (IOException e) {
      synchronized (this) {
        node.failSync(random);
      }
      throw e;
    }
    synchronized (this) {
      node.sync();
    }
    confirm("sync", path);
  }

  synchronized Node find(Path path) {
    Node node = root;
    for (Path name : path) {
      node = node instanceof DirectoryNode directory ? directory.get(name.toString()) : null;
    }
    return node;
  }

  <T extends Node> T find(Path path, Class<T> type) throws NoSuchFileException {
    Node node = find(path);
    if (!type.isInstance(node)) {
      throw new NoSuchFileException(path.toString());
    }
    return type.cast(node);
  }

  private DirectoryNode parent(Path path) throws NoSuchFileException {
    return find(path.getParent(), DirectoryNode.class);
  }

  private static String name(Path path) {
    return path.getFileName().toString();
  }

  private void add(Path path, Node node) throws IOException {
    if (find(path) != null) {
      throw new FileAlreadyExistsException(path.toString());
    }
    parent(path).change(null, name(path), node);
  }

  @Override
  public WritableFile create(Path file) throws IOException {
    return new OpenFile(this, createNode(file), file);
  }

  @Override
  public LogFile createLog(Path file) throws IOException {
    return new OpenLog(this, createNode(file), file);
  }

  private FileNode createNode(Path file) throws IOException {
    FileNode node = new FileNode();
    change("create", file, () -> add(file, node));
    return node;
  }

  @Override
  public ReadableFile open(Path file) throws IOException {
    announce("open", file);
    return new OpenFile(this, find(file, FileNode.class), file);
  }

  @Override
  public FileStamp stamp(Path path) throws IOException {
    announce("exists", path);
    synchronized (this) {
      Node node = find(path);
      if (node instanceof FileNode file) {
        return new FileStamp(file, file.size(), file.changes());
      }
      return node == null ? null : new FileStamp(node, 0, 0);
    }
  }

  @Override
  public Path realPath(Path path) throws IOException {
    announce("exists", path);
    find(path, Node.class);
    return path;
  }

  @Override
  public synchronized Path createTemporaryDirectory() throws IOException {
    Path directory = Path.of("/temporary-" + random.nextInt(Integer.MAX_VALUE));
    createDirectory(directory);
    return directory;
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    if (!from.getParent().equals(to.getParent())) {
      throw new UnsupportedOperationException("a rename across directories");
    }
    change("rename", from, () -> parent(to).change(name(from), name(to), find(from, Node.class)));
  }

  @Override
  public void delete(Path file) throws IOException {
    change(
        "delete",
        file,
        () -> {
          if (find(file) != null) {
            parent(file).change(name(file), null, find(file));
          }
        });
  }

  @Override
  public void syncDirectory(Path directory) throws IOException {
    change("sync-directory", directory, () -> find(directory, DirectoryNode.class).sync());
  }

  @Override
  public void syncFile(Path file) throws IOException {
    sync(find(file, FileNode.class), file);
  }

  @Override
  public List<String> list(Path directory) throws IOException {
    announce("list", directory);
    find(directory, DirectoryNode.class);
    return names(directory);
  }

  @Override
  public void createDirectory(Path directory) throws IOException {
    change(
        "create-directory",
        directory,
        () -> {
          if (!(find(directory) instanceof DirectoryNode)) {
            add(directory, new DirectoryNode());
          }
        });
  }

  /** Each directory under the root is a file system of its own. */
  @Override
  public boolean link(Path existing, Path link) throws IOException {
    if (!existing.getName(0).equals(link.getName(0))) {
      return false;
    }
    change("link", link, () -> add(link, find(existing, FileNode.class)));
    return true;
  }

  @Override
  public LockFile lock(Path file) throws IOException {
    change(
        "lock",
        file,
        () -> {
          if (find(file) == null) {
            add(file, new FileNode());
          }
        });
    FileNode node = find(file, FileNode.class);
    if (handles.putIfAbsent(node, file) != null) {
      throw new LockHeldException("this process");
    }
    // As the real lock does, this one knows itself by a token in the file.
    byte[] token = Long.toString(TOKENS.incrementAndGet()).getBytes(US_ASCII);
    synchronized (this) {
      node.rewrite(token);
    }
    return new LockFile() {
      @Override
      public State state() {
        synchronized (SimulatedDisk.this) {
          Node named = find(file);
          if (!Arrays.equals(token, node.bytes())) {
            return State.TAKEN;
          }
          return named == null ? State.REMOVED : named == node ? State.HELD : State.TAKEN;
        }
      }

      @Override
      public void close() {
        handles.remove(node);
      }
    };
  }
}
