package dev.ogive.chronicle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.ogive.Snapshot;
import dev.ogive.Store;
import dev.ogive.StoreOptions;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.BytesStore;
import net.openhft.chronicle.bytes.MappedBytes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OgiveBytesTest {
  private static final int CHUNK_BYTES = 64 << 10;
  private static final int FIXED_BYTES = 4 << 20;
  private static final int[] VALUE_BYTES = {
    0, 1, 7, 8, 9, 4096, 4097, 50_000, 50_000, CHUNK_BYTES, 3 * CHUNK_BYTES + 1, (1 << 20) + 1, 5
  };
  private static final byte[] KEY = {1, 2, 3};

  enum Kind {
    ELASTIC_HEAP,
    ELASTIC_NATIVE,
    ELASTIC_BUFFER,
    FIXED_NATIVE,
    ARRAY,
    HEAP_BUFFER_SLICE,
    UNCHECKED,
    SINGLE_MAPPING,
    CHUNKS,
    OVERLAPPING_CHUNKS
  }

  private final Random random = new Random(1);
  private final List<BytesStore<?, ?>> toRelease = new ArrayList<>();
  private final BytesStore<?, ?> key = BytesStore.wrap(KEY);
  @TempDir Path directory;
  private Store store;

  @BeforeEach
  void open() {
    store =
        Store.open(
            directory.resolve("store"), StoreOptions.builder().memtableBytes(64 << 20).build());
  }

  @AfterEach
  void close() {
    store.close();
    toRelease.forEach(BytesStore::releaseLast);
  }

  private <B extends BytesStore<?, ?>> B released(B bytes) {
    toRelease.add(bytes);
    return bytes;
  }

  private Bytes<?> create(Kind kind) throws IOException {
    File file = Files.createTempFile(directory, "", ".dat").toFile();
    return released(
        switch (kind) {
          case ELASTIC_HEAP -> Bytes.allocateElasticOnHeap(1);
          case ELASTIC_NATIVE -> Bytes.allocateElasticDirect();
          case ELASTIC_BUFFER -> Bytes.elasticByteBuffer(1);
          case FIXED_NATIVE -> Bytes.allocateDirect(FIXED_BYTES);
          case ARRAY -> Bytes.wrapForWrite(new byte[FIXED_BYTES]);
          case HEAP_BUFFER_SLICE ->
              Bytes.wrapForWrite(ByteBuffer.allocate(FIXED_BYTES).position(3).slice());
          case UNCHECKED -> released(Bytes.allocateDirect(FIXED_BYTES)).unchecked(true);
          case SINGLE_MAPPING -> MappedBytes.singleMappedBytes(file, FIXED_BYTES);
          case CHUNKS -> MappedBytes.mappedBytes(file, CHUNK_BYTES, 0);
          case OVERLAPPING_CHUNKS -> MappedBytes.mappedBytes(file, CHUNK_BYTES, 4096);
        });
  }

  private byte[] randomBytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  /** One byte at a time, which Chronicle gets right across chunks. */
  private static void refill(Bytes<?> bytes, byte[] content) {
    long start = bytes.writePosition();
    for (byte next : content) {
      bytes.writeByte(next);
    }
    bytes.readPosition(start);
  }

  @ParameterizedTest
  @EnumSource
  void putsWhatIsReadable(Kind kind) throws IOException {
    Bytes<?> keys = create(kind);
    Bytes<?> values = create(kind);
    for (int length : VALUE_BYTES) {
      byte[] ownKey = randomBytes(Math.min(length, Store.MAX_KEY_BYTES));
      byte[] value = randomBytes(length);
      refill(keys, ownKey);
      refill(values, value);
      long position = values.readPosition();

      OgiveBytes.put(store, keys, values);

      assertThat(Arrays.mismatch(store.get(ownKey), value)).as("%d bytes", length).isEqualTo(-1);
      assertThat(values.readPosition()).isEqualTo(position);
      assertThat(values.readRemaining()).isEqualTo(length);
      OgiveBytes.delete(store, keys);
      assertThat(store.get(ownKey)).isNull();
    }
  }

  @ParameterizedTest
  @EnumSource
  void getsAppend(Kind kind) throws IOException {
    Bytes<?> into = create(kind);
    ByteBuffer expected = ByteBuffer.allocate(FIXED_BYTES);
    assertThat(OgiveBytes.get(store, key, into)).isEqualTo(Store.ABSENT);
    for (int length : VALUE_BYTES) {
      byte[] value = randomBytes(length);
      store.put(KEY, value);
      expected.put(value);
      assertThat(OgiveBytes.get(store, key, into)).isEqualTo(length);
      assertThat(into.writePosition()).isEqualTo(expected.position());
      assertThat(into.readPosition()).isZero();
    }
    ByteBuffer found = ByteBuffer.allocate(FIXED_BYTES);
    for (int i = 0; i < expected.position(); i++) {
      found.put(into.readByte(i));
    }
    assertThat(found.flip().mismatch(expected.flip())).isEqualTo(-1);
  }

  @Test
  void takesPlainStoresAndReadsSnapshotsOfTables() {
    byte[] value = randomBytes(100);
    OgiveBytes.put(store, key, released(BytesStore.nativeStoreFrom(value)));
    store.flush();
    try (Snapshot snapshot = store.snapshot()) {
      OgiveBytes.put(store, key, BytesStore.empty());
      Bytes<?> into = Bytes.allocateElasticOnHeap();
      assertThat(OgiveBytes.get(store, key, into)).isZero();
      OgiveBytes.get(snapshot, key, into);
      assertThat(into.toByteArray()).isEqualTo(value);
    }
  }

  @Test
  void aReadOnlyFileIsReadAcrossChunksAndNeverWritten() throws IOException {
    byte[] content = randomBytes(3 * CHUNK_BYTES);
    File file = Files.write(directory.resolve("file"), content).toFile();
    MappedBytes mapped = released(MappedBytes.mappedBytes(file, CHUNK_BYTES, 0, true));
    OgiveBytes.put(store, key, mapped.readLimit(content.length));
    assertThat(Arrays.mismatch(store.get(KEY), content)).isEqualTo(-1);
    assertThatThrownBy(() -> OgiveBytes.get(store, key, mapped))
        .isInstanceOf(ReadOnlyBufferException.class);
  }

  @Test
  void misuseThrowsAndChangesNothing() {
    store.put(KEY, new byte[] {7, 7, 7});
    byte[] small = new byte[2];
    assertThatThrownBy(() -> OgiveBytes.get(store, key, Bytes.wrapForWrite(small)))
        .isInstanceOf(BufferOverflowException.class)
        .hasMessageContaining("3 bytes");
    assertThat(small).containsOnly(0);

    Bytes<?> gone = Bytes.allocateDirect(new byte[8]);
    gone.releaseLast();
    assertThatThrownBy(() -> OgiveBytes.put(store, key, gone))
        .hasMessageContaining("value were released");
    assertThatThrownBy(() -> OgiveBytes.delete(store, gone))
        .hasMessageContaining("key were released");
    assertThatThrownBy(() -> OgiveBytes.get(store, key, gone))
        .hasMessageContaining("target were released");

    Bytes<?> hollow = released(Bytes.allocateElasticDirect(8));
    assertThatThrownBy(() -> OgiveBytes.put(store, key, hollow.readLimit(1 << 20)))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> OgiveBytes.put(store, hollow, key))
        .hasMessageContaining("limit of 65536");
    assertThatThrownBy(() -> OgiveBytes.put(store, key, hollow.readLimit((1L << 32) + 1)))
        .hasMessageContaining("value of 4294967297 bytes");
    assertThat(store.get(KEY)).containsExactly(7, 7, 7);
  }

  @ParameterizedTest
  @EnumSource(names = {"FIXED_NATIVE", "ARRAY", "OVERLAPPING_CHUNKS"})
  void onlyTheMemtablesCopyIsOnTheHeap(Kind kind) throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Bytes<?> value = create(kind);
    Bytes<?> into = create(kind);
    refill(value, randomBytes(10_000));
    OgiveBytes.put(store, key, value);
    OgiveBytes.get(store, key, into);

    long start = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < 1_000; i++) {
      OgiveBytes.put(store, key, value);
    }
    long afterPuts = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < 1_000; i++) {
      OgiveBytes.get(store, key, into.clear());
    }
    long afterGets = threads.getCurrentThreadAllocatedBytes();

    assertThat(afterPuts - start).isLessThan(store.stats().memtableBytes() * 11 / 10);
    assertThat((afterGets - afterPuts) / 1_000).isLessThan(16);
  }

  @Test
  void threadsShareNoBuffers() throws Exception {
    List<Callable<Void>> tasks = new ArrayList<>();
    for (int thread = 0; thread < 80; thread++) {
      BytesStore<?, ?> ownKey = BytesStore.wrap(randomBytes(8));
      byte[] value = randomBytes(100 * thread);
      tasks.add(
          () -> {
            Bytes<?> into = Bytes.allocateElasticOnHeap();
            for (int i = 0; i < 50; i++) {
              OgiveBytes.put(store, ownKey, BytesStore.wrap(value));
              OgiveBytes.get(store, ownKey, into.clear());
              assertThat(into.toByteArray()).isEqualTo(value);
            }
            return null;
          });
    }
    ExecutorService pool = Executors.newCachedThreadPool();
    try {
      for (Future<Void> result : pool.invokeAll(tasks)) {
        result.get();
      }
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void chroniclesUsageReporterIsAbsent() {
    assertThatThrownBy(() -> Class.forName("net.openhft.chronicle.analytics.Analytics"))
        .isInstanceOf(ClassNotFoundException.class);
  }
}
