package org.wql.engine.base;

/** Why a statement or an import failed. The names are public: none is ever renamed or removed. */
public enum ErrorCode {
  SYNTAX,
  PARAMETER,
  UNKNOWN_NAME,
  AMBIGUOUS_NAME,
  DUPLICATE_NAME,
  OPTION,
  COLUMNS,
  VALUE,
  INVALID_MODEL,
  CANNOT_FINISH,
  METHOD_DECLINED,
  LIMIT,
  IMPORT,
  ACCESS,
  READ_ONLY,
  SETUP,
  FORMAT_VERSION,
  OVERLOAD,
  INTERNAL
}
