FROM node:20-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts && rm -rf .next/cache

FROM node:20-bookworm-slim
WORKDIR /opt/curvis
COPY --from=build /source/package.json /source/next.config.js ./
COPY --from=build /source/node_modules node_modules
COPY --from=build /source/bin bin
COPY --from=build /source/dist dist
COPY --from=build /source/.next .next
COPY --from=build /source/prisma/migrations prisma/migrations
RUN mkdir /data && chown node:node /data
USER node
ENV CURVIS_DATA=/data CURVIS_HOST=0.0.0.0
VOLUME /data
EXPOSE 3000
ENTRYPOINT ["node", "bin/curvis.js"]
CMD ["serve"]
