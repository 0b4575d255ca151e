package dev.ogive.rocksdb;

import static java.util.Objects.requireNonNull;

import dev.ogive.table.FilterOptions;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How the plugin is opened. RocksDB's own options stay where they are. Immutable. */
public final class LearnedOptions {
  private final long cacheBytes;
  private final FilterOptions filter;
  private final @Nullable Path sidecarDirectory;

  private LearnedOptions(Builder builder) {
    cacheBytes = builder.cacheBytes;
    filter = builder.filter;
    sidecarDirectory = builder.sidecarDirectory;
  }

  public static LearnedOptions defaults() {
    return builder().build();
  }

  public static Builder builder() {
    return new Builder();
  }

  public long cacheBytes() {
    return cacheBytes;
  }

  public FilterOptions filter() {
    return filter;
  }

  /** Empty if sidecars are kept in the database's own directory. */
  public Optional<Path> sidecarDirectory() {
    return Optional.ofNullable(sidecarDirectory);
  }

  /** Collects the plugin's options, and refuses a bad one at once. */
  public static final class Builder {
    private long cacheBytes = Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 8);
    private FilterOptions filter = FilterOptions.defaults();
    private @Nullable Path sidecarDirectory;

    private Builder() {}

    /**
     * Heap for decompressed blocks; uncompressed ones need none. Default: 32 MiB, or an eighth of
     * the heap if that is less.
     */
    public Builder cacheBytes(long bytes) {
      if (bytes < 0) {
        throw new IllegalArgumentException("cacheBytes must not be negative: " + bytes);
      }
      cacheBytes = bytes;
      return this;
    }

    /** What each file's filter must achieve. Sidecars built for another rate are rebuilt. */
    public Builder filter(FilterOptions filter) {
      this.filter = requireNonNull(filter, "filter");
      return this;
    }

    /**
     * Keeps sidecars under this directory, so that the plugin writes nothing into the database's.
     * Databases may share it, since each gets a folder of its own. Default: the folder {@code
     * ogive} in the database's directory.
     */
    public Builder sidecarDirectory(Path directory) {
      sidecarDirectory = requireNonNull(directory, "directory").toAbsolutePath();
      return this;
    }

    public LearnedOptions build() {
      return new LearnedOptions(this);
    }
  }
}
