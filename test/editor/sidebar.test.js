// One file to mocha, so that these take turns in one editor. The first day comes first, while that is new.
require('./sidebar/first-day');
require('./sidebar/mappings');
require('./sidebar/guard');
require('./sidebar/history');
require('./sidebar/flow-patch');
require('./sidebar/pictures');
require('./sidebar/live');
require('./sidebar/records');
require('./sidebar/tests');
