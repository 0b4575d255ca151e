import org.jspecify.annotations.NullMarked;

/** Learned indexes over a RocksDB database, and import and export of its data. */
@NullMarked
module dev.ogive.rocksdb {
  requires transitive dev.ogive;
  requires transitive rocksdbjni;
  requires com.dynatrace.hash4j;
  requires com.github.benmanes.caffeine;
  requires com.github.luben.zstd_jni;
  requires org.lz4.java;
  requires org.xerial.snappy;

  exports dev.ogive.rocksdb;
  exports dev.ogive.rocksdb.internal.directory to
      dev.ogive.cli;
  exports dev.ogive.rocksdb.internal.sidecar to
      dev.ogive.cli;
  exports dev.ogive.rocksdb.internal.table to
      dev.ogive.cli;
}
