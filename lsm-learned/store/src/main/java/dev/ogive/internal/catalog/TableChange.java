package dev.ogive.internal.catalog;

import dev.ogive.internal.level.Layout;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.memtable.Memtable;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A change to one family's tables.
 *
 * @param created the new tables, which the catalog owns from the commit on, whatever happens
 * @param flushed the memtable that they replace, if any
 */
public record TableChange(
    Family family,
    UnaryOperator<Layout> edit,
    List<LiveTable> created,
    @Nullable Memtable flushed) {}
