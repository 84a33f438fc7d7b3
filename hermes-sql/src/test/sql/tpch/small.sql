-- At a small scale most queries would find nothing, so these make common what they look for.
UPDATE supplier SET s_nationkey = ELT(1 + s_suppkey MOD 6, 2, 3, 6, 7, 8, 20);
UPDATE customer SET c_nationkey = ELT(1 + c_custkey MOD 7, 2, 3, 6, 7, 8, 20, c_nationkey);
UPDATE part SET p_size = 15, p_type = 'SMALL PLATED BRASS' WHERE p_partkey MOD 20 = 1;
UPDATE part SET p_type = 'ECONOMY ANODIZED STEEL' WHERE p_partkey MOD 20 = 2;
UPDATE part SET p_brand = 'Brand#23', p_container = 'MED BOX', p_size = 4 WHERE p_partkey MOD 20 = 3;
UPDATE part SET p_brand = 'Brand#12', p_container = 'SM BOX', p_size = 4 WHERE p_partkey MOD 20 = 4;
UPDATE part SET p_name = 'forest green' WHERE p_partkey MOD 20 = 5;
UPDATE partsupp SET ps_availqty = ps_availqty MOD 30 WHERE ps_partkey MOD 20 = 5;
UPDATE lineitem SET l_quantity = 40 + l_quantity MOD 11 WHERE l_orderkey MOD 50 = 7;
