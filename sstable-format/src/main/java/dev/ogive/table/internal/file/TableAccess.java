package dev.ogive.table.internal.file;

import dev.ogive.table.ReadMode;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.page.PageCache;

/** How tables reach their bytes. */
public record TableAccess(Disk disk, ReadMode mode, PageCache cache) {}
