package dev.ogive.rocksdb.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What a table says about itself. A number that is not there reads as 0, and a text as "". */
public final class RocksProperties {
  public static final String BYTEWISE = "leveldb.BytewiseComparator";

  static final String INGESTED_SEQUENCE = "rocksdb.external_sst_file.global_seqno";

  private final Map<String, byte[]> values = new TreeMap<>();

  RocksProperties(BlockCursor block) {
    while (block.next()) {
      values.put(new String(block.storedKey(), ISO_8859_1), block.value());
    }
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  /** A property that RocksDB stores as a varint, such as {@code rocksdb.raw.key.size}. */
  public long number(String name) {
    byte[] value = values.get(name);
    try {
      return value == null ? 0 : new ByteSource(value).getVarint();
    } catch (MalformedException e) {
      return 0; // RocksDB too passes over a number that it cannot parse.
    }
  }

  /** A property that RocksDB stores as text. It comes from the file: escape it for display. */
  public String text(String name) {
    byte[] value = values.get(name);
    return value == null ? "" : new String(value, UTF_8);
  }

  /** A property that RocksDB stores as a little-endian number of fixed width. */
  long fixed(String name) {
    byte[] value = values.get(name);
    return value == null ? 0 : Bytes.getLong(Arrays.copyOf(value, Long.BYTES), 0);
  }

  /** Counts every version, deletion and range tombstone. */
  public long entries() {
    return number("rocksdb.num.entries");
  }

  /** The index before compression, as RocksDB holds it in memory, with all its partitions. */
  public long indexBytes() {
    return number("rocksdb.index.size");
  }

  /** The filter, with all its partitions. */
  public long filterBytes() {
    return number("rocksdb.filter.size");
  }

  public String filterPolicy() {
    return text("rocksdb.filter.policy");
  }

  public String comparator() {
    return text("rocksdb.comparator");
  }

  public boolean isBytewise() {
    return comparator().equals(BYTEWISE);
  }

  /** The codecs' names. From format_version 7 the file lists their codes after a scheme's name. */
  public String compression() {
    String[] fields = compressionFields();
    if (fields.length == 1) {
      return fields[0];
    }
    List<String> names = new ArrayList<>();
    for (int i = 0; i + 2 <= fields[1].length(); i += 2) {
      String code = fields[1].substring(i, i + 2);
      names.add(
          switch (code) {
            case "01" -> "Snappy";
            case "02" -> "Zlib";
            case "03" -> "BZip2";
            case "04" -> "LZ4";
            case "05" -> "LZ4HC";
            case "06" -> "Xpress";
            case "07" -> "ZSTD";
            default -> "0x" + code;
          });
    }
    return names.isEmpty() ? "NoCompression" : String.join("+", names);
  }

  /** Refuses the features that change what the blocks mean. */
  void checkSupported() {
    String[] fields = compressionFields();
    if (fields.length > 1 && !fields[1].isEmpty() && !fields[0].equals("BuiltinV2")) {
      throw new UnknownFeatureException("the compression manager " + fields[0]);
    }
    if (number("rocksdb.udi.is.primary.index") != 0) {
      throw new UnknownFeatureException("a user-defined index in place of RocksDB's own");
    }
  }

  private String[] compressionFields() {
    return text("rocksdb.compression").split(";", -1);
  }
}
