package dev.ogive.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ogive.cli.inspect.Facts;
import dev.ogive.cli.inspect.Inspection;
import dev.ogive.cli.text.Columns;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;

/** One page that needs no script and no other file. */
public final class HtmlReport {
  private static final int MAX_ROWS = 200;
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en"><head><meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <title>%s: Ogive report</title>
      """;

  private final StringBuilder html = new StringBuilder();

  private HtmlReport() {}

  public static String of(Inspection inspection) throws IOException {
    return new HtmlReport().render(inspection);
  }

  private String render(Inspection inspection) throws IOException {
    Object name =
        Objects.requireNonNullElse(
            inspection.path().toAbsolutePath().normalize().getFileName(), "/");
    html.append(Html.fill(HEAD, name)).append("<style>");
    try (InputStream style = requireNonNull(HtmlReport.class.getResourceAsStream("report.css"))) {
      html.append(new String(style.readAllBytes(), UTF_8));
    }
    html.append("</style></head><body>\n");
    html.append(Html.fill("<h1>%s <small>%s</small></h1>\n", name, inspection.kind().title()));
    headlines(inspection.facts());
    html.append("<div class=\"cards\">\n");
    figures(inspection);
    group("Contents", inspection.facts());
    return html.append("</div></body></html>\n").toString();
  }

  private void headlines(Facts facts) {
    html.append("<div class=\"headlines\">");
    headline(facts, "entries", "entries");
    headline(facts, "on disk", "fileBytes");
    headline(facts, "learned index", "model", "memoryBytes");
    headline(facts, "index bytes a key", "model", "bytesPerKey");
    headline(facts, "filter bits a key", "filter", "bitsPerKey");
    headline(facts, "pages on fences", "model", "fallbackShare");
    html.append("</div>\n");
  }

  private void headline(Facts facts, String label, String... path) {
    for (Facts.Fact fact : facts.all()) {
      if (fact.name().equals(path[0]) && fact.value() instanceof Facts inner) {
        headline(inner, label, path[1]);
      } else if (fact.name().equals(path[0])) {
        html.append(Html.fill("<p><b>%s</b>%s</p>", fact.text(), label));
      }
    }
  }

  private void figures(Inspection inspection) {

    if (!inspection.profile().curve().isEmpty()) {
      Charts charts = new Charts(inspection.profile());
      html.append(
              charts.distribution(
                  inspection.levels().isEmpty() ? "the table" : "the largest sorted run"))
          .append(charts.closeUp())
          .append(charts.errors())
          .append(charts.pageSizes())
          .append(charts.scores());
    }
    bars(
        "What you would save",
        "Memory now, and with these entries in Ogive tables, which the other charts show.",
        inspection.savings());
    bars("Where the bytes go", "Sections by their size on disk.", inspection.space());
    bars("Levels", "Flushes write to level 0, and data settles in the last.", inspection.levels());
  }

  private void bars(String title, String caption, List<Inspection.Part> parts) {
    if (!parts.isEmpty()) {
      html.append(Charts.bars(title, caption, parts)).append('\n');
    }
  }

  private void group(String title, Facts facts) {
    html.append(Html.fill("<section><h2>%s</h2><dl>", title));
    for (Facts.Fact fact : facts.shown()) {
      if (!fact.text().isEmpty()) {
        html.append(Html.fill("<dt>%s</dt><dd>%s</dd>", String.valueOf(fact.label()), fact.text()));
      }
    }
    html.append("</dl></section>\n");
    for (Facts.Fact fact : facts.shown()) {
      if (fact.value() instanceof Facts inner) {
        group(String.valueOf(fact.label()), inner);
      } else if (fact.value() instanceof Facts.Listing listing) {
        table(String.valueOf(fact.label()), listing.cells());
      }
    }
  }

  private void table(String title, List<List<String>> cells) {
    html.append(
        Html.fill(
            "<section class=\"%s\"><h2>%s</h2><table>",
            cells.get(0).size() > 5 ? "broad" : "", title));
    for (int row = 0; row < Math.min(cells.size(), MAX_ROWS + 1); row++) {
      String tag = row == 0 ? "th" : "td";
      html.append("<tr>");
      for (int column = 0; column < cells.get(row).size(); column++) {
        String style = Columns.isFigure(cells.get(1).get(column)) ? "figure" : "";
        html.append(
            Html.fill("<%s class=\"%s\">%s</%s>", tag, style, cells.get(row).get(column), tag));
      }
      html.append("</tr>");
    }
    html.append("</table>");
    if (cells.size() > MAX_ROWS + 1) {
      html.append(
          Html.fill("<p>and %s more; --json lists them all</p>", cells.size() - MAX_ROWS - 1));
    }
    html.append("</section>\n");
  }
}
