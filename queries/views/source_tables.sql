CREATE VIEW source_tables AS
SELECT * FROM stored.source_tables ORDER BY source, table_id;
