import org.jspecify.annotations.NullMarked;

/** An embedded key-value store on learned tables. */
@NullMarked
module dev.ogive {
  requires transitive dev.ogive.table;

  exports dev.ogive;
}
