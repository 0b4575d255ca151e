package dev.ogive.cli.report;

import dev.ogive.cli.inspect.Inspection;
import dev.ogive.cli.inspect.ModelProfile;
import dev.ogive.cli.text.Units;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The figures of a report, each as a piece of HTML. */
final class Charts {
  private static final int ERROR_COLUMNS = 90;

  private final ModelProfile profile;

  Charts(ModelProfile profile) {
    this.profile = profile;
  }

  /** {@code legend} alternates a style and its meaning. */
  private static String figure(String title, String caption, String body, String... legend) {
    StringBuilder html =
        new StringBuilder(Html.fill("<figure><h2>%s</h2><p class=\"legend\">", title));
    for (int i = 0; i < legend.length; i += 2) {
      html.append(Html.fill("<i class=\"%s\"></i>%s ", legend[i], legend[i + 1]));
    }
    return html + "</p>" + body + Html.fill("<figcaption>%s</figcaption></figure>", caption);
  }

  private static double[] scaled(
      List<ModelProfile.Point> points,
      ToDoubleFunction<ModelProfile.Point> of,
      double from,
      double span) {
    return points.stream()
        .mapToDouble(point -> Units.ratio(of.applyAsDouble(point) - from, span))
        .toArray();
  }

  private static KeyAxis axis(List<ModelProfile.Point> points) {
    return new KeyAxis(points.stream().map(ModelProfile.Point::key).toList());
  }

  String distribution(String scope) {
    List<ModelProfile.Point> points = profile.curve();
    KeyAxis axis = axis(points);
    double[] xs = axis.places();
    double pages = Math.floor(points.get(points.size() - 1).place()) + 1;
    Plot plot =
        new Plot("Position by key", Charts::wholePercent)
            .line("keys wide", xs, scaled(points, ModelProfile.Point::place, 0, pages))
            .line("model", xs, scaled(points, ModelProfile.Point::predicted, 0, pages));
    return figure(
        "Keys and model",
        "How far into " + scope + " each key lies, and where the model puts it.",
        axis.label(plot).finish(),
        "keys",
        "keys",
        "model",
        "model");
  }

  String closeUp() {
    List<ModelProfile.Point> points = profile.closeUp();
    KeyAxis axis = axis(points);
    double[] xs = axis.places();
    double first = Math.floor(points.get(0).place());
    double pages =
        4 * Math.ceil((Math.floor(points.get(points.size() - 1).place()) + 1 - first) / 4);
    Plot plot =
        new Plot("Page by key", share -> Units.count(Math.round(first + share * pages)))
            .dots("keys dot", xs, scaled(points, ModelProfile.Point::place, first, pages))
            .line("model", xs, scaled(points, ModelProfile.Point::predicted, first, pages));
    return figure(
        "Close up",
        "A few pages from the middle. The model cut the pages, so it always names the right one.",
        axis.label(plot).finish(),
        "keys",
        "keys",
        "model",
        "model");
  }

  String errors() {
    List<ModelProfile.Point> points = profile.curve();
    int columns = Math.min(ERROR_COLUMNS, points.size());
    double[] mean = new double[columns];
    double[] max = new double[columns];
    for (int column = 0; column < columns; column++) {
      List<ModelProfile.Point> part =
          points.subList(column * points.size() / columns, (column + 1) * points.size() / columns);
      mean[column] = part.stream().mapToDouble(ModelProfile.Point::meanError).average().orElse(0);
      max[column] = part.stream().mapToDouble(ModelProfile.Point::maxError).max().orElse(0);
    }
    double top = Plot.ceiling(Arrays.stream(max).max().orElse(0));
    Plot plot =
        new Plot("Error by position", share -> Units.count(Math.round(share * top)))
            .columns("faint", divided(max, top))
            .columns("model", divided(mean, top))
            .label(0, "first key")
            .label(1, "last key");
    return figure(
        "Error by position",
        "Entries between a key's predicted and true slot, within its page.",
        plot.finish(),
        "model",
        "mean",
        "faint",
        "largest");
  }

  String pageSizes() {
    double[] counts = profile.pageSizes();
    double top = Plot.ceiling(Arrays.stream(counts).max().orElse(0));
    Plot plot =
        new Plot("Pages by size", share -> Units.count(Math.round(share * top)))
            .columns("keys", divided(counts, top))
            .label(0, "empty")
            .label((double) ModelProfile.NOMINAL_PAGE_BIN / ModelProfile.PAGE_BINS, "nominal")
            .label(2.0 * ModelProfile.NOMINAL_PAGE_BIN / ModelProfile.PAGE_BINS, "2×")
            .label(1, "3× or more");
    return figure(
        "Page sizes", "Pages by their size on disk. A good fit keeps them even.", plot.finish());
  }

  String scores() {
    double[] keys = shares(profile.keyScores());
    double[] nonKeys = shares(profile.nonKeyScores());
    double most =
        Math.max(Arrays.stream(keys).max().orElse(0), Arrays.stream(nonKeys).max().orElse(0));
    if (most == 0) {
      return figure(
          "Filter scores",
          "The reason for the choice is under Filter, below.",
          "<p class=\"none\">This filter has no model, so keys have no scores.</p>");
    }
    double top = Plot.ceiling(100 * most) / 100;
    Plot plot =
        new Plot("Keys by score", share -> wholePercent(share * top))
            .columns("keys sheer", divided(keys, top))
            .columns("model sheer", divided(nonKeys, top))
            .label(0, "0: unlike the keys")
            .label(1, "1: like the keys");
    boolean given = profile.hasGivenNonKeys();
    return figure(
        "Filter scores",
        given
            ? "The less the two overlap, the smaller the filter."
            : "Near misses are keys with the last byte changed. Give real ones with --non-keys.",
        plot.finish(),
        "keys",
        "keys",
        "model",
        given ? "non-keys" : "near misses");
  }

  static String bars(String title, String caption, List<Inspection.Part> parts) {
    long most = parts.stream().mapToLong(Inspection.Part::bytes).max().orElse(0);
    StringBuilder html = new StringBuilder("<div class=\"bars\">");
    for (Inspection.Part part : parts) {
      html.append(
          Html.fill(
              "<span>%s</span><div><i class=\"%s\" style=\"width:%s%%\"></i></div><b>%s</b>",
              part.label(),
              part.label().startsWith("Ogive's") ? "model" : "keys",
              100 * Units.ratio(part.bytes(), most),
              Units.bytes(part.bytes())));
    }
    return figure(title, caption, html + "</div>");
  }

  private static String wholePercent(double share) {
    return Math.round(100 * share) + "%";
  }

  private static double[] shares(double[] counts) {
    return divided(counts, Arrays.stream(counts).sum());
  }

  private static double[] divided(double[] values, double by) {
    return Arrays.stream(values).map(value -> Units.ratio(value, by)).toArray();
  }
}
