// Starts the page that `explore` writes, which has its one sentence inside it.
/* global pageData, Tabs, PARSE_VIEWS, ParseView */

new Tabs(PARSE_VIEWS);
new ParseView().show(/** @type {PageData} */ (pageData()));
