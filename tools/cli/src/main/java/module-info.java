import org.jspecify.annotations.NullMarked;

/** The ogive command. It exports nothing, and runs from the class path as one jar. */
@NullMarked
module dev.ogive.cli {
  requires chronicle.bytes;
  requires chronicle.core;
  requires com.fasterxml.jackson.core;
  requires de.siegmar.fastcsv;
  requires dev.ogive;
  requires dev.ogive.rocksdb;
  requires info.picocli;
  requires me.tongfei.progressbar;

  opens dev.ogive.cli.command to
      info.picocli;
}
