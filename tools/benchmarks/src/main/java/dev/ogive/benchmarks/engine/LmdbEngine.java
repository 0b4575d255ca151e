package dev.ogive.benchmarks.engine;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lmdbjava.Cursor;
import org.lmdbjava.Dbi;
import org.lmdbjava.DbiFlags;
import org.lmdbjava.Env;
import org.lmdbjava.GetOp;
import org.lmdbjava.PutFlags;
import org.lmdbjava.Txn;

/** LMDB at its fastest: full pages, and one read transaction and cursor kept for every call. */
final class LmdbEngine implements Engine {
  private static final long MAP_BYTES = 64L << 30;

  static {
    System.setProperty(Env.DISABLE_CHECKS_PROP, "true");
  }

  private final Env<ByteBuffer> env;
  private final Dbi<ByteBuffer> dbi;
  private final ByteBuffer keyBuffer;
  private final ByteBuffer valueBuffer = ByteBuffer.allocateDirect(1 << 20);
  private @Nullable Txn<ByteBuffer> writing;
  private Txn<ByteBuffer> reading;
  private Cursor<ByteBuffer> cursor;

  LmdbEngine(Path directory) {
    env = Env.create().setMapSize(MAP_BYTES).setMaxDbs(1).open(directory.toFile());
    dbi = env.openDbi("data", DbiFlags.MDB_CREATE);
    keyBuffer = ByteBuffer.allocateDirect(env.getMaxKeySize());
    reading = env.txnRead();
    cursor = dbi.openCursor(reading);
  }

  @Override
  public void put(byte[] key, byte[] value) {
    if (writing == null) {
      cursor.close();
      reading.close();
      writing = env.txnWrite();
    }
    dbi.put(writing, direct(key), valueBuffer.clear().put(value).flip(), PutFlags.MDB_APPEND);
  }

  @Override
  public void compact() {
    if (writing != null) {
      writing.commit();
      writing.close();
      writing = null;
      reading = env.txnRead();
      cursor = dbi.openCursor(reading);
    }
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    ByteBuffer value = dbi.get(reading, direct(key));
    return value == null ? null : copy(value);
  }

  @Override
  public void scan(byte[] from, int count, Consumer<byte[]> sink) {
    boolean valid =
        from.length == 0 ? cursor.first() : cursor.get(direct(from), GetOp.MDB_SET_RANGE);
    for (int i = 0; i < count && valid; i++, valid = cursor.next()) {
      sink.accept(copy(cursor.key()));
      sink.accept(copy(cursor.val()));
    }
  }

  private ByteBuffer direct(byte[] key) {
    return keyBuffer.clear().put(key).flip();
  }

  private static byte[] copy(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }

  @Override
  public long indexBytes() {
    return dbi.stat(reading).branchPages * dbi.stat(reading).pageSize;
  }

  @Override
  public long filterBytes() {
    return 0;
  }

  @Override
  public void close() {
    cursor.close();
    reading.close();
    env.close();
  }
}
