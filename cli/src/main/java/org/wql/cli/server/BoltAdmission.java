package org.wql.cli.server;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.util.ReferenceCountUtil;
import java.nio.charset.StandardCharsets;
import org.neo4j.bolt.protocol.common.connector.connection.Connection;
import org.neo4j.bolt.protocol.common.connector.connection.listener.ConnectionListener;
import org.neo4j.bolt.protocol.common.connector.listener.ConnectorListener;
import org.neo4j.bolt.protocol.common.handler.TransportSelectionHandler;

/** Applies the {@link Admission} to WebSockets, which Neo4j's Bolt port accepts from any page. */
final class BoltAdmission implements ConnectorListener {
  private final Admission admission;
  private volatile boolean open;

  BoltAdmission(Admission admission) {
    this.admission = admission;
  }

  /** Until now the procedures were not ready, and every connection was closed. */
  void open() {
    open = true;
  }

  @Override
  public void onConnectionCreated(Connection connection) {
    connection.registerListener(
        new ConnectionListener() {
          @Override
          public void onNetworkPipelineInitialized(ChannelPipeline pipeline) {
            guard(pipeline);
          }
        });
  }

  private void guard(ChannelPipeline pipeline) {
    if (open) {
      pipeline.addLast(new AwaitingTransport());
    } else {
      var unused = pipeline.close();
    }
  }

  /**
   * Gets the first bytes once Neo4j has told the transport from them, and has added its handlers.
   */
  private final class AwaitingTransport extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      ChannelPipeline pipeline = context.pipeline();
      ChannelHandlerContext http = pipeline.context(HttpObjectAggregator.class);
      if (http != null) {
        pipeline.addAfter(http.name(), null, new CheckingRequests());
      } else if (pipeline.get(TransportSelectionHandler.class) != null) {
        // Inside TLS, the transport is chosen once more.
        pipeline.addLast(new AwaitingTransport());
      }
      pipeline.remove(this);
      context.fireChannelRead(message);
    }
  }

  private final class CheckingRequests extends ChannelInboundHandlerAdapter {
    private boolean refused;

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      refused |=
          message instanceof HttpRequest request
              && !admission.admitsWebSocket(
                  request.headers().get("Host"), request.headers().get("Origin"));
      if (!refused) {
        context.fireChannelRead(message);
        return;
      }
      ReferenceCountUtil.release(message);
      var unused =
          context
              .writeAndFlush(
                  new DefaultFullHttpResponse(
                      HttpVersion.HTTP_1_1,
                      HttpResponseStatus.FORBIDDEN,
                      Unpooled.copiedBuffer(Admission.REFUSAL, StandardCharsets.UTF_8)))
              .addListener(ChannelFutureListener.CLOSE);
    }
  }
}
