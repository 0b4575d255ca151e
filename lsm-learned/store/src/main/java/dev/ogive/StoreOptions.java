package dev.ogive;

import static java.util.Objects.requireNonNull;

import dev.ogive.table.ReadMode;
import dev.ogive.table.TableOptions;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** How a store is opened. None of it is saved: any options open any store. Immutable. */
public final class StoreOptions {
  private static final long MIN_BYTES = 4 << 10;
  private static final long MAX_BYTES = 1 << 30;
  private static final long DEFAULT_BYTES =
      Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 8);

  private final TableOptions table;
  private final Map<String, TableOptions> families;
  private final ReadMode readMode;
  private final SharedResources resources;
  private final long memtableBytes;
  private final long tableBytes;
  private final boolean syncWrites;
  private final boolean readOnly;
  private final boolean createIfMissing;

  private StoreOptions(Builder builder) {
    table = builder.table;
    families = Map.copyOf(builder.families);
    readMode = builder.readMode;
    resources = builder.resources;
    memtableBytes = builder.memtableBytes;
    tableBytes = builder.tableBytes;
    syncWrites = builder.syncWrites;
    readOnly = builder.readOnly;
    createIfMissing = builder.createIfMissing;
  }

  public static StoreOptions defaults() {
    return builder().build();
  }

  public static Builder builder() {
    return new Builder();
  }

  /** How the tables of the named column family are written. */
  public TableOptions table(String family) {
    return families.getOrDefault(family, table);
  }

  public ReadMode readMode() {
    return readMode;
  }

  public SharedResources resources() {
    return resources;
  }

  public long memtableBytes() {
    return memtableBytes;
  }

  public long tableBytes() {
    return tableBytes;
  }

  public boolean syncWrites() {
    return syncWrites;
  }

  public boolean readOnly() {
    return readOnly;
  }

  public boolean createIfMissing() {
    return createIfMissing;
  }

  /** Collects store options, and refuses a bad one at once. */
  public static final class Builder {
    private TableOptions table = TableOptions.defaults();
    private final Map<String, TableOptions> families = new HashMap<>();
    private ReadMode readMode = ReadMode.MAPPED;
    private SharedResources resources = SharedResources.defaults();
    private long memtableBytes = DEFAULT_BYTES;
    private long tableBytes = DEFAULT_BYTES;
    private boolean syncWrites;
    private boolean readOnly;
    private boolean createIfMissing = true;

    private Builder() {}

    /** How tables are written, in every column family without options of its own. */
    public Builder table(TableOptions options) {
      table = requireNonNull(options, "options");
      return this;
    }

    /** How the tables of one column family are written. This does not create the family. */
    public Builder table(String family, TableOptions options) {
      families.put(requireNonNull(family, "family"), requireNonNull(options, "options"));
      return this;
    }

    /** Changes {@link #table(TableOptions)} as a file from {@code ogive tune --save} says. */
    public Builder load(Path optionsFile) {
      return table(table.toBuilder().load(optionsFile).build());
    }

    public Builder readMode(ReadMode mode) {
      readMode = requireNonNull(mode, "mode");
      return this;
    }

    /** The memory budget, cache and threads to use. Default: {@link SharedResources#defaults}. */
    public Builder resources(SharedResources resources) {
      this.resources = requireNonNull(resources, "resources");
      return this;
    }

    /**
     * The heap that recent writes may take before a flush starts, from 4 KiB to 1 GiB. Default: 64
     * MiB, or an eighth of the heap if that is less.
     */
    public Builder memtableBytes(long bytes) {
      memtableBytes = checkSize("memtableBytes", bytes);
      return this;
    }

    /** The size at which compaction starts a new table. Range and default as for memtables. */
    public Builder tableBytes(long bytes) {
      tableBytes = checkSize("tableBytes", bytes);
      return this;
    }

    /** Whether every write ends with {@link Store#sync}. Default: false. */
    public Builder syncWrites(boolean sync) {
      syncWrites = sync;
      return this;
    }

    /**
     * Whether to read the store as it is at open, taking no lock and changing nothing on disk.
     * Another process may be writing to it. Default: false.
     */
    public Builder readOnly(boolean readOnly) {
      this.readOnly = readOnly;
      return this;
    }

    /** Whether a missing or empty directory becomes a new store. Default: true. */
    public Builder createIfMissing(boolean create) {
      createIfMissing = create;
      return this;
    }

    public StoreOptions build() {
      return new StoreOptions(this);
    }

    private static long checkSize(String option, long bytes) {
      if (bytes < MIN_BYTES || bytes > MAX_BYTES) {
        throw new IllegalArgumentException(
            option + " must be from " + MIN_BYTES + " to " + MAX_BYTES + ": " + bytes);
      }
      return bytes;
    }
  }
}
