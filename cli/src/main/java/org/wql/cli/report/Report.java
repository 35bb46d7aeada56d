package org.wql.cli.report;

import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.wql.cli.client.Imported;
import org.wql.cli.client.ScriptRunner;
import org.wql.cli.database.FailureException;
import org.wql.cli.figure.Figure;
import org.wql.cli.figure.Figures;
import org.wql.cli.figure.PageJson;
import org.wql.cli.figure.WordedTable;
import org.wql.engine.plan.Estimate;
import org.wql.engine.plan.Find;
import org.wql.engine.plan.LoadQuery;
import org.wql.engine.plan.Measurement;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Sensitivity;
import org.wql.engine.plan.Statement;
import org.wql.procedures.display.Answer;
import org.wql.procedures.display.Quantities;
import org.wql.translator.Part;

/** Gathers a section for each statement, while the database is as that statement left it. */
public final class Report {
  /** The levels of a log's map that can still be read on paper. */
  private static final Set<Integer> DETAILS = Set.of(0, 1, 2);

  private final Figures figures;
  private final Consumer<String> progress;
  private final List<Markup> sections = new ArrayList<>();
  private final List<Markup> setUp = new ArrayList<>();
  private final Set<String> setUpWarnings = new LinkedHashSet<>();
  private final Set<String> workflows = new LinkedHashSet<>();
  private final Set<String> drawn = new HashSet<>();
  private boolean hasDiagram;

  /** The progress is told what is being drawn. */
  public Report(Figures figures, Consumer<String> progress) {
    this.figures = figures;
    this.progress = progress;
  }

  /** Adds each statement with all its pictures, after the given listener has heard of it. */
  public ScriptRunner.Listener after(ScriptRunner.Listener first) {
    return new ScriptRunner.Listener() {
      @Override
      public void answered(Part statement, Answer answer) {
        first.answered(statement, answer);
        add("", List.of(), statement, answer, EnumSet.allOf(Figure.Kind.class));
      }

      @Override
      public void failed(String statement, FailureException failure) {
        first.failed(statement, failure);
        addFailure("A statement that failed", statement, failure);
      }
    };
  }

  /** An empty heading is replaced by one that says what kind of statement this is. */
  public void add(
      String heading,
      List<String> introduction,
      Part statement,
      Answer answer,
      Set<Figure.Kind> kinds) {
    WordedTable table = WordedTable.of(answer);
    if (statement.writes()
        && answer.columns().stream().noneMatch(column -> answer.unit(column).equals("time"))) {
      setUp.add(Markup.join(Stream.of(source(statement.text()), TableMarkup.of(table))));
      setUpWarnings.addAll(table.warnings());
      drawn.clear();
      return;
    }
    Set<String> warnings = new LinkedHashSet<>(table.warnings());
    List<Markup> pictures = new ArrayList<>();
    for (Figures.Offer offer : figures.of(statement, answer, DETAILS)) {
      if (kinds.contains(offer.kind())) {
        progress.accept("Drawing the " + offer.kind().name().toLowerCase(Locale.ROOT));
        pictures.add(pictures(offer, warnings));
      }
    }
    // A row for each hour of the week says less than its picture.
    Markup rows = TableMarkup.of(table);
    boolean folded = !pictures.isEmpty() && table.cells().size() > 40;
    sections.add(
        Markup.element(
            "section",
            Markup.element("h2", heading.isEmpty() ? heading(statement) : heading),
            paragraphs("introduction", introduction),
            folded ? folded("The table", rows) : rows,
            paragraphs("note", table.notes()),
            paragraphs("warning", warnings),
            Markup.element("div", Map.of("class", "figures"), Markup.join(pictures.stream())),
            heading.isEmpty()
                ? source(statement.text())
                : folded("The statement in WQL", source(statement.text()))));
  }

  public void addFailure(String heading, String statement, FailureException failure) {
    sections.add(
        Markup.element(
            "section",
            Markup.element("h2", heading),
            Markup.classed("pre", "error", failure.text()),
            source(statement)));
  }

  /** The statement itself succeeded, so a picture whose further query fails is only left out. */
  private Markup pictures(Figures.Offer offer, Set<String> warnings) {
    try {
      List<Markup> pictures = new ArrayList<>();
      for (Figure figure : offer.figures().get()) {
        warnings.addAll(figure.warnings());
        hasDiagram |= figure.hasDiagram();
        String json = PageJson.write(figure);
        if (drawn.add(json)) {
          pictures.add(
              Markup.element(
                  "figure",
                  Map.of("data-figure", json),
                  Markup.element("h3", figure.title()),
                  Markup.classed("noscript", "note", "This picture needs JavaScript.")));
        }
      }
      return Markup.join(pictures.stream());
    } catch (FailureException e) {
      return Markup.classed("p", "note", "A picture is left out: " + e.text());
    }
  }

  private String heading(Part statement) {
    Statement plan = figures.runner().plan(statement).orElse(null);
    if (plan instanceof Estimate estimate) {
      return about(
          estimate.scenarios().isEmpty() ? "Estimate for " : "Scenarios for ", estimate.question());
    } else if (plan instanceof LoadQuery query) {
      return about(
          query instanceof LoadQuery.Sizing ? "Resources needed for " : "Under load: ",
          query.question());
    } else if (plan instanceof Measurement measurement) {
      return about("Measured in the records of ", measurement.question());
    } else if (plan instanceof Sensitivity sensitivity) {
      return about("Sensitivity of ", sensitivity.question());
    }
    return plan instanceof Find ? "Matches" : "Answer " + (sections.size() + 1);
  }

  private String about(String kind, Question question) {
    workflows.add(question.workflow().text());
    return kind + question.workflow().text();
  }

  public boolean isEmpty() {
    return sections.isEmpty() && setUp.isEmpty();
  }

  /** An empty title is replaced by the names of the workflows. */
  public String html(String title, List<Imported> sources, Map<String, ?> parameters) {
    String shown =
        !title.isEmpty()
            ? title
            : workflows.isEmpty() ? "WQL report" : "Report on " + String.join(", ", workflows);
    List<String> facts = new ArrayList<>();
    facts.add(
        ZonedDateTime.now(ZoneId.systemDefault())
            .format(DateTimeFormatter.ofPattern("d MMMM yyyy, HH:mm z", Locale.ENGLISH)));
    sources.forEach(source -> facts.add(source.lines().get(0)));
    if (sources.isEmpty() && setUp.isEmpty()) {
      facts.add("From the workflows and records that were stored at that time.");
    }
    if (!parameters.isEmpty()) {
      facts.add("Parameters: " + Quantities.shown(parameters, ""));
    }
    Set<String> warnings = new LinkedHashSet<>();
    sources.forEach(
        source ->
            source.warnings().forEach(warning -> warnings.add(source.file() + ": " + warning)));
    warnings.addAll(setUpWarnings);
    Markup header =
        Markup.element(
            "header",
            Markup.element("h1", shown),
            paragraphs("note", facts),
            paragraphs("warning", warnings),
            setUp.isEmpty()
                ? Markup.EMPTY
                : folded("Statements that set things up", Markup.join(setUp.stream())));
    return Page.around(
        shown, Markup.join(Stream.concat(Stream.of(header), sections.stream())), hasDiagram);
  }

  private static Markup source(String statement) {
    return Markup.classed(
        "pre", "statement", statement.strip().replace("\r\n", "\n").replace("\t", "  "));
  }

  private static Markup folded(String summary, Markup content) {
    return Markup.element("details", Markup.element("summary", summary), content);
  }

  private static Markup paragraphs(String className, Collection<String> texts) {
    return Markup.join(texts.stream().map(text -> Markup.classed("p", className, text)));
  }
}
