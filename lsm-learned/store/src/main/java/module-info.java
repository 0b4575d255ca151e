import org.jspecify.annotations.NullMarked;

/** An embedded key-value store on learned tables. */
@NullMarked
module dev.ogive {
  requires transitive dev.ogive.table;

  exports dev.ogive;
  exports dev.ogive.typed;
  exports dev.ogive.internal.inspect to
      dev.ogive.cli;
  exports dev.ogive.internal.salvage to
      dev.ogive.cli;
}
