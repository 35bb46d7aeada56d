package org.wql.importer.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wql.engine.base.Limits;
import org.wql.importer.ImportReport;
import org.wql.importer.Source;

class WorkbookImportTest {
  private static final String SAME_AS_CSV =
      """
      Case ID,Activity,Start,End,cost:total,urgent
      450000000001,Röntgen Thorax,2025-03-04 08:00,2025-03-04 12:00:30,1.125,true
      450000000001,Out,2025-03-05 00:00,,,
      """;
  private static final String LOG =
      """
      <row r="1"><c r="B1" t="inlineStr"><is><t>Ward 3, March</t></is></c></row>
      <row r="3"><c r="B3" t="s"><v>0</v></c><c t="str"><v>Activity</v></c><c t="str"><v>Start</v></c>
        <c t="str"><v>End</v></c><c t="str"><v>cost:total</v></c><c t="str"><v>urgent</v></c></row>
      <row r="4"><c r="B4"><v>4.50000000001E11</v></c><c t="s"><v>1</v></c><c s="1"><v>%d.333333333336</v></c>
        <c s="2"><v>%<d.500347222223</v></c><c s="3"><f>9/8</f><v>1.125</v></c><c t="b"><v>1</v></c></row>
      <row r="6"><c r="B6"><v>450000000001</v></c><c t="str"><v>Out</v></c><c s="1"><v>%d</v></c>
        <c r="G6" t="e"><v>#DIV/0!</v></c></row>
      """;

  private final Logs logs = new Logs();

  private static byte[] workbook(boolean from1904, String... sheets) throws IOException {
    Map<String, String> parts = new TreeMap<>();
    StringBuilder listed = new StringBuilder();
    StringBuilder related = new StringBuilder();
    for (int i = 0; i < sheets.length; i++) {
      listed.append("<sheet name='Week %d' r:id='r%<d'/>".formatted(i + 1));
      related.append(
          "<Relationship Id='r%d' Type='x/worksheet' Target='worksheets/s%<d.xml'/>"
              .formatted(i + 1));
      parts.put(
          "xl/worksheets/s" + (i + 1) + ".xml",
          "<worksheet><sheetData>" + sheets[i] + "</sheetData></worksheet>");
    }
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns:r='r'><workbookPr date1904='%s'/><sheets>%s</sheets></workbook>"
            .formatted(from1904, listed));
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + related + "</Relationships>");
    parts.put(
        "xl/sharedStrings.xml",
        "<sst><si><t>Case ID</t></si><si><r><rPr><b/></rPr><t>Röntgen</t></r><r><t>_x000A_Thorax</t></r><rPh><t>x</t></rPh></si></sst>");
    parts.put(
        "xl/styles.xml",
        """
        <styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-407]dd\\.mm\\.yyyy hh:mm"/>
        <numFmt numFmtId="165" formatCode="[Red]0.00 &quot;days&quot;"/></numFmts>
        <cellXfs><xf/><xf numFmtId="22"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>
        """);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  private static String log(int day) {
    return LOG.formatted(day, day + 1);
  }

  private ImportReport read(byte[] workbook, Limits limits, Map<String, Object> options) {
    return logs.importing(limits).run(Source.of("ward.xlsx", workbook), options).get(0);
  }

  @ParameterizedTest
  @CsvSource({"false,45720", "true,44258"})
  void aSheetGivesTheRecordsOfItsCsv(boolean from1904, int day) throws IOException {
    ImportReport report = read(workbook(from1904, log(day)), Limits.DEFAULTS, Map.of());
    assertThat(report.workflow()).isEqualTo("ward");
    assertThat(report.format()).isEqualTo("xlsx");
    assertThat(logs.all()).isEqualTo(Logs.recordsOf(SAME_AS_CSV));
  }

  @Test
  void theFirstSheetWithALogIsReadUnlessAnotherIsNamed() throws IOException {
    byte[] workbook =
        workbook(
            false,
            "<row><c t='str'><v>Notes</v></c></row>",
            log(45720),
            log(45720).replace("Out", "Home"));
    assertThat(read(workbook, Limits.DEFAULTS, Map.of()).warnings())
        .contains("The sheet \"Week 2\" is read, and not \"Week 1\", \"Week 3\" (option sheet).");
    read(workbook, Limits.DEFAULTS, Map.of("sheet", "week 3"));
    assertThat(logs.steps()).last().asString().startsWith("Home");
    assertThatThrownBy(() -> read(workbook, Limits.DEFAULTS, Map.of("sheet", "May")))
        .hasMessageEndingWith("Choices: {\"sheet\":[\"Week 1\",\"Week 2\",\"Week 3\"]}");
  }

  @Test
  void aWorkbookThatUnpacksPastTheLimitIsRefusedBeforeItIsRead() throws IOException {
    byte[] workbook = workbook(false, "<broken" + " ".repeat(2_000_000));
    assertThatThrownBy(() -> read(workbook, new Limits(1, 1, 1_000_000, 1, 1), Map.of()))
        .hasMessageContainingAll("[WQL-LIMIT]", "ward.xlsx", "dbms.wql.limits.log_size");
  }

  @Test
  void aPartThatUnderstatesItsSizeIsRefused() throws IOException {
    byte[] workbook = workbook(false, " ".repeat(2_000_000) + log(45720));
    int lastEntry = new String(workbook, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2");
    ByteBuffer.wrap(workbook).order(ByteOrder.LITTLE_ENDIAN).putInt(lastEntry + 24, 1000);
    assertThatThrownBy(() -> read(workbook, Limits.DEFAULTS, Map.of()))
        .hasMessageContainingAll("[WQL-IMPORT]", "stated size");
  }

  @Test
  void aDamagedWorkbookIsNamedAsSuch() throws IOException {
    byte[] whole = workbook(false, log(45720));
    for (byte[] damaged :
        List.of(
            Arrays.copyOf(whole, whole.length / 2),
            workbook(false, log(45720).replace("<v>1</v></c><c s", "<v>9</v></c><c s")))) {
      assertThatThrownBy(() -> read(damaged, Limits.DEFAULTS, Map.of()))
          .hasMessageContainingAll("[WQL-IMPORT]", "damaged");
    }
  }
}
