package org.wql.cli.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wql.cli.Workspace;
import org.wql.cli.Workspace.Outcome;

class WorkbookTest {
  private static final String FORMULA = "=1+1 <b> _x0041_";

  @Test
  void holdsASheetForEachStatementWithUnitsWarningsAndTextAsText(@TempDir Path directory)
      throws IOException {
    Outcome outcome =
        new Workspace(directory)
            .wql(
                "run",
                "--import",
                "examples/chest-pain.ttl",
                "--output",
                "answers.xlsx",
                "--keep-going",
                "--param",
                "name=" + FORMULA,
                """
        ESTIMATE time, reach, cost OF "chest pain" TO Triage;
        ESTIMATE scenario, delta(time) OF "chest pain" TO Triage COMPARE "007" { }, $name { time(Triage) = 2 min };
        FIND @a MATCH @a // Reveiw;
        DESCRIBE nothing""");
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.exitCode()).isEqualTo(1);

    List<List<Row>> sheets = new ArrayList<>();
    try (ReadableWorkbook workbook =
        new ReadableWorkbook(
            directory.resolve("answers.xlsx").toFile(), new ReadingOptions(true, false))) {
      assertThat(workbook.getSheets())
          .extracting(Sheet::getName)
          .containsExactly("1 ESTIMATE", "2 ESTIMATE", "3 FIND", "4 failed");
      for (Sheet sheet : workbook.getSheets().toList()) {
        sheets.add(sheet.read());
      }
    }
    assertThat(sheets.get(0).get(0))
        .extracting(Cell::getText)
        .containsExactly("time", "reach", "cost");
    assertNumber(sheets.get(0).get(1).getCell(0), 8 / 1440.0, "[h]:mm:ss");
    assertNumber(sheets.get(0).get(1).getCell(1), 1, "0.00%");
    assertNumber(sheets.get(1).get(2).getCell(1), -0.1, "0.00\\ \\h");
    assertThat(sheets.get(1).subList(1, 3))
        .extracting(row -> row.getCell(0))
        .allMatch(cell -> cell.getType() == CellType.STRING && cell.getFormula() == null)
        // This reader leaves the escape of the underscore as it is.
        .extracting(cell -> cell.getText().replace("_x005F_", "_"))
        .containsExactly("007", FORMULA);
    assertThat(sheets.get(2))
        .extracting(row -> row.getCellText(0))
        .anyMatch(text -> text.matches("Warning: .*Reveiw.*"));
    assertThat(sheets.get(3).get(0).getCellText(0)).startsWith("[WQL-UNKNOWN_NAME]");
  }

  private static void assertNumber(Cell cell, double value, String format) {
    assertThat(cell.asNumber().doubleValue()).isCloseTo(value, within(1e-12));
    assertThat(cell.getDataFormatString()).isEqualTo(format);
  }
}
