package dev.ogive.cli.inspect;

import dev.ogive.cli.text.Units;
import dev.ogive.table.internal.entry.LookupTrace;
import dev.ogive.table.internal.entry.RangeTombstone;
import dev.ogive.table.internal.filter.KeyFilter;
import dev.ogive.table.internal.model.ModelStep;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Puts each step of a get into words. */
final class PrintedTrace implements LookupTrace {
  private final Steps steps;
  private final byte[] key;
  private final Map<Path, Integer> levels;
  private int tablesAsked;
  private int predictedPage;

  /** Whether the last heading still lacks its line that says what was found. */
  private boolean inSource;

  private long deletedBelow;

  /** Takes the level of each table that has one. */
  PrintedTrace(Steps steps, byte[] key, Map<Path, Integer> levels) {
    this.steps = steps;
    this.key = key;
    this.levels = levels;
  }

  int tablesAsked() {
    return tablesAsked;
  }

  @Override
  public void askedMemtable() {
    begin("Delta index of the unflushed writes");
  }

  @Override
  public void askedTable(Path table) {
    tablesAsked++;
    Integer level = levels.get(table);
    begin(table.getFileName() + (level == null ? "" : ", level " + level));
  }

  private void begin(String heading) {
    endSource();
    steps.heading(heading);
    inSource = true;
  }

  /** Says that the last source had no version of the key, unless it had. */
  void endSource() {
    if (inSource) {
      found(0, "nothing");
    }
  }

  private void found(long sequence, String what) {
    steps.print("found", deletedBelow > sequence ? "that the range deletion hides the key" : what);
    inSource = false;
  }

  @Override
  public void metRangeDeletion(RangeTombstone range) {
    deletedBelow = range.sequence();
    steps.printDeletion(range);
  }

  @Override
  public void askedFilter(KeyFilter filter, boolean mayContain) {
    String score =
        filter
            .score(key)
            .map(
                it ->
                    ", score %s, where %s of absent keys pass"
                        .formatted(Units.decimal(it.score(), 3), Units.percent(it.regionRate())))
            .orElse("");
    String verdict = mayContain ? ": may be here" : ": surely absent";
    steps.print("filter", filter.report().kind() + score + verdict);
  }

  @Override
  public void askedPointIndex(long recordOffset, boolean ledToKey) {
    steps.print(
        "point",
        ledToKey
            ? "the point index leads to the record at offset " + recordOffset
            : "the point index does not lead to the key, so the model is asked");
  }

  @Override
  public void predicted(List<ModelStep> stages, int page) {
    int number = 0;
    for (ModelStep stage : stages) {
      int skipped = stage.skippedBytes();
      int first = stage.firstPage();
      steps.print(
          "stage " + ++number,
          stage.kind()
              + (skipped == 0 ? "" : " after " + Units.count(skipped, "shared byte"))
              + " picks "
              + (stage.choice() + 1)
              + " of "
              + stage.choices()
              + (stage.pages() <= 1
                  ? ": page " + first
                  : ": pages " + first + " to " + (first + stage.pages() - 1)));
    }
    predictedPage = page;
  }

  @Override
  public void searchedPage(long offset, int bytes, int entries, int predictedSlot, int slot) {
    String page = "page " + predictedPage;
    steps.print("predicted", page + ", slot " + predictedSlot);
    steps.print(
        "read",
        page
            + " at offset "
            + offset
            + ": "
            + Units.bytes(bytes)
            + ", "
            + Units.count(entries, "entry"));
    steps.print(
        "true",
        slot < 0
            ? "the key is not in the page; the filter gave a false positive"
            : "slot " + slot + ", " + Math.abs(slot - predictedSlot) + " from the prediction");
  }

  @Override
  public void foundVersion(long sequence, boolean tombstone) {
    found(sequence, (tombstone ? "deletion" : "value") + " at sequence " + sequence);
  }
}
