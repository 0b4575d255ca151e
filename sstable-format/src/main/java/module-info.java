import org.jspecify.annotations.NullMarked;

/** Immutable sorted files that find a key by predicting its page. */
@NullMarked
module dev.ogive.table {
  requires transitive org.jspecify;
  requires com.dynatrace.hash4j;
  requires com.github.benmanes.caffeine;
  requires jdk.unsupported;
  requires org.lz4.java;
  requires static com.github.luben.zstd_jni;

  exports dev.ogive.index;
  exports dev.ogive.table;
  exports dev.ogive.index.internal to
      dev.ogive.cli;
  exports dev.ogive.table.internal.bytes to
      dev.ogive,
      dev.ogive.cli,
      dev.ogive.rocksdb;
  exports dev.ogive.table.internal.entry to
      dev.ogive,
      dev.ogive.cli,
      dev.ogive.rocksdb;
  exports dev.ogive.table.internal.file to
      dev.ogive,
      dev.ogive.cli,
      dev.ogive.rocksdb;
  exports dev.ogive.table.internal.filter to
      dev.ogive,
      dev.ogive.cli,
      dev.ogive.rocksdb;
  exports dev.ogive.table.internal.filter.train to
      dev.ogive,
      dev.ogive.cli,
      dev.ogive.rocksdb;
  exports dev.ogive.table.internal.io to
      dev.ogive,
      dev.ogive.cli,
      dev.ogive.rocksdb;
  exports dev.ogive.table.internal.model to
      dev.ogive,
      dev.ogive.cli,
      dev.ogive.rocksdb;
  exports dev.ogive.table.internal.write to
      dev.ogive,
      dev.ogive.cli;
  exports dev.ogive.table.internal.page to
      dev.ogive,
      dev.ogive.cli,
      dev.ogive.rocksdb;
}
