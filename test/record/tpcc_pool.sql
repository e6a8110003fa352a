-- A TPC-C-like database and load, for tpcc_pool: the benchmark's nine tables, row sizes, skew and
-- mix of five transactions. It is no audited TPC-C: one client, no think times, no rollbacks, and
-- the columns that no transaction looks at are one filler. A blank line ends a statement.
create function uniform(low int, high int) returns int language sql
    return low + floor(random() * (high - low + 1))::int;
create function skewed(a int, low int, high int) returns int language sql
    return ((uniform(0, a) | uniform(low, high)) + 123) % (high - low + 1) + low;
create function warehouses() returns int language sql immutable return 5;

select setseed(0);
create table warehouse as
    select w, 0::float ytd, repeat('x', 75) filler from generate_series(1, warehouses()) w;
create table district as
    select w, d, 3001 next_o, 0::float ytd, repeat('x', 75) filler
    from warehouse, generate_series(1, 10) d order by w, d;
create table customer as
    select w, d, c, lpad((case when c <= 1000 then c - 1 else skewed(255, 0, 999) end)::text, 12) last,
           left(md5(random()::text), 12) first, 0::float balance, repeat('x', uniform(450, 650)) filler
    from district, generate_series(1, 3000) c order by w, d, c;
create table history as select w, d, c, 10::float amount, repeat('x', 26) filler from customer;
create table item as
    select i, uniform(1, 100)::float price, repeat('x', 65) filler from generate_series(1, 100000) i;
create table stock as
    select w, i, uniform(10, 100) quantity, repeat('x', 290) filler
    from warehouse, generate_series(1, 100000) i order by w, i;
create table orders as
    select w, d, c o, c * 1103 % 3000 + 1 c, uniform(5, 15) lines,
           case when c <= 2100 then 1 end carrier, 0::bigint entered
    from customer;
create table new_order as select w, d, o from orders where carrier is null;
create table order_line as
    select w, d, o, n, uniform(1, 100000) i, 5::float amount, carrier::bigint delivered,
           repeat('x', 24) filler
    from orders, generate_series(1, lines) n;
alter table warehouse add primary key (w);
alter table district add primary key (w, d);
alter table customer add primary key (w, d, c);
alter table item add primary key (i);
alter table stock add primary key (w, i);
alter table orders add primary key (w, d, o);
alter table new_order add primary key (w, d, o);
alter table order_line add primary key (w, d, o, n);
create index on customer (w, d, last, first);
create index on orders (w, d, c, o);

-- By last name six times in ten, and else by number.
create function some_customer(w_ int, d_ int) returns int language plpgsql as $$
declare
    name text := lpad(skewed(255, 0, 999)::text, 12);
    namesakes int[];
begin
    if random() >= 0.6 then return skewed(1023, 1, 3000); end if;
    namesakes := array(select c from customer where (w, d, last) = (w_, d_, name) order by first);
    return namesakes[(cardinality(namesakes) + 1) / 2];
end $$;
create function usually(home int, elsewhere float) returns int language sql
    return case when random() < elsewhere
                then (home + uniform(0, warehouses() - 2)) % warehouses() + 1 else home end;

create procedure place_order(w_ int, d_ int) language plpgsql as $$
declare
    c_ int := skewed(1023, 1, 3000);
    lines_ int := uniform(5, 15);
    o_ int; i_ int; supplier int; price_ float;
begin
    perform ytd from warehouse where w = w_;
    perform balance from customer where (w, d, c) = (w_, d_, c_);
    update district set next_o = next_o + 1 where (w, d) = (w_, d_) returning next_o - 1 into o_;
    insert into orders values (w_, d_, o_, c_, lines_, null, 0);
    insert into new_order values (w_, d_, o_);
    for n in 1..lines_ loop
        i_ := skewed(8191, 1, 100000);
        supplier := usually(w_, 0.01);
        select price into price_ from item where i = i_;
        update stock set quantity = quantity - 5 + case when quantity < 15 then 91 else 0 end
            where (w, i) = (supplier, i_);
        insert into order_line values (w_, d_, o_, n, i_, 5 * price_, null, repeat('x', 24));
    end loop;
end $$;

create procedure pay(w_ int, d_ int) language plpgsql as $$
declare
    home int := usually(w_, 0.15);
    c_ int := some_customer(home, d_);
begin
    update warehouse set ytd = ytd + 10 where w = w_;
    update district set ytd = ytd + 10 where (w, d) = (w_, d_);
    update customer set balance = balance - 10 where (w, d, c) = (home, d_, c_);
    insert into history values (home, d_, c_, 10, repeat('x', 26));
end $$;

create procedure order_status(w_ int, d_ int) language plpgsql as $$
declare
    c_ int := some_customer(w_, d_);
    o_ int;
begin
    perform balance from customer where (w, d, c) = (w_, d_, c_);
    select o into o_ from orders where (w, d, c) = (w_, d_, c_) order by o desc limit 1;
    perform amount from order_line where (w, d, o) = (w_, d_, o_);
end $$;

create procedure deliver(w_ int) language plpgsql as $$
declare
    o_ int; c_ int; total float;
begin
    for d_ in 1..10 loop
        select o into o_ from new_order where (w, d) = (w_, d_) order by o limit 1;
        delete from new_order where (w, d, o) = (w_, d_, o_);
        update orders set carrier = 1 where (w, d, o) = (w_, d_, o_) returning c into c_;
        update order_line set delivered = 1 where (w, d, o) = (w_, d_, o_);
        select sum(amount) into total from order_line where (w, d, o) = (w_, d_, o_);
        update customer set balance = balance + total where (w, d, c) = (w_, d_, c_);
    end loop;
end $$;

create procedure stock_level(w_ int, d_ int) language plpgsql as $$
declare
    next_ int := (select next_o from district where (w, d) = (w_, d_));
    threshold int := uniform(10, 20);
begin
    perform count(distinct stock.i) from order_line line join stock using (w, i)
        where (w, d) = (w_, d_) and o between next_ - 20 and next_ - 1 and quantity < threshold;
end $$;

create procedure run(seed int, transactions int) language plpgsql as $$
declare
    w int; d int; kind int;
begin
    perform setseed(seed / 100.0);
    for n in 1..transactions loop
        w := uniform(1, warehouses());
        d := uniform(1, 10);
        kind := uniform(1, 100);
        if kind <= 45 then call place_order(w, d);
        elsif kind <= 88 then call pay(w, d);
        elsif kind <= 92 then call order_status(w, d);
        elsif kind <= 96 then call deliver(w);
        else call stock_level(w, d);
        end if;
        commit;
    end loop;
end $$;

vacuum (freeze, analyze);

