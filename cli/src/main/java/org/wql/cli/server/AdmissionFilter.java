package org.wql.cli.server;

import java.io.IOException;
import javax.servlet.FilterChain;
import javax.servlet.ServletException;
import javax.servlet.http.HttpFilter;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** Applies the {@link Admission} to every route of the web port. */
@SuppressWarnings("serial")
final class AdmissionFilter extends HttpFilter {
  private final Admission admission;

  AdmissionFilter(Admission admission) {
    this.admission = admission;
  }

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (admission.admitsRequest(request.getMethod(), request::getHeader)) {
      chain.doFilter(request, response);
    } else {
      response.setStatus(HttpServletResponse.SC_FORBIDDEN);
      response.setContentType("text/plain; charset=UTF-8");
      response.getWriter().print(Admission.REFUSAL);
    }
  }
}
