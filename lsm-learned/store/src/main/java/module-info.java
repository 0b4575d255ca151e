import org.jspecify.annotations.NullMarked;

/** An embedded key-value store on learned tables. */
@NullMarked
module dev.ogive {
  requires transitive dev.ogive.table;

  exports dev.ogive;
  exports dev.ogive.typed;
  exports dev.ogive.internal.log to
      dev.ogive.cli;
  exports dev.ogive.internal.manifest to
      dev.ogive.cli;
  exports dev.ogive.internal.open to
      dev.ogive.cli;
}
