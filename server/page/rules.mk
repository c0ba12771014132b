.PHONY: lint-page

lint-page: server/page/node_modules/.package-lock.json
	npm --prefix server/page run --silent lint

server/page/node_modules/.package-lock.json: server/page/package-lock.json
	npm --prefix server/page ci --silent --no-audit --no-fund --ignore-scripts
